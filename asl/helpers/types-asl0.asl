// Earlier names of types.

type SVECmp = CmpOp;

type FPCRType = FPCR_Type;
