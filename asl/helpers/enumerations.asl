// The labels by which a page's decode tells its Operation which variant to perform.

type BranchType of enumeration {
    BranchType_DIR, BranchType_DIRCALL, BranchType_INDIR, BranchType_INDCALL, BranchType_RET
};

type MoveWideOp of enumeration { MoveWideOp_K, MoveWideOp_N, MoveWideOp_Z };

type CmpOp of enumeration { Cmp_EQ, Cmp_NE, Cmp_LT, Cmp_LE, Cmp_GT, Cmp_GE, Cmp_UN };

type CompareOp of enumeration { CompareOp_EQ, CompareOp_LT, CompareOp_LE, CompareOp_GT, CompareOp_GE };

type CountOp of enumeration { CountOp_CLS, CountOp_CLZ, CountOp_CNT };

type LogicalOp of enumeration { LogicalOp_AND, LogicalOp_EOR, LogicalOp_ORR };

type ImmediateOp of enumeration { ImmediateOp_BIC, ImmediateOp_MOVI, ImmediateOp_MVNI, ImmediateOp_ORR };

type VBitOp of enumeration { VBitOp_VBIF, VBitOp_VBIT, VBitOp_VBSL, VBitOp_VEOR };

type FPConvOp of enumeration {
    FPConvOp_CVT_FtoI, FPConvOp_CVT_FtoI_JS, FPConvOp_CVT_ItoF, FPConvOp_MOV_FtoI, FPConvOp_MOV_ItoF
};

// The helpers do no floating-point arithmetic. With these, such a page gets as far as the function that it lacks.
type FPUnaryOp of enumeration { FPUnaryOp_MOV, FPUnaryOp_ABS, FPUnaryOp_NEG, FPUnaryOp_SQRT };

type FPMaxMinOp of enumeration { FPMaxMinOp_MIN, FPMaxMinOp_MINNUM, FPMaxMinOp_MAX, FPMaxMinOp_MAXNUM };

type FPRounding of enumeration {
    FPRounding_ZERO, FPRounding_NEGINF, FPRounding_POSINF, FPRounding_TIEAWAY, FPRounding_TIEEVEN, FPRounding_ODD
};
