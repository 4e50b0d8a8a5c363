// Earlier names of types.

type SVECmp = CmpOp;
