// The labels by which a page's decode tells its Operation which variant to perform.

type BranchType of enumeration {
    BranchType_DIR, BranchType_DIRCALL, BranchType_INDIR, BranchType_INDCALL, BranchType_RET
};

type MoveWideOp of enumeration { MoveWideOp_K, MoveWideOp_N, MoveWideOp_Z };

type CmpOp of enumeration { Cmp_EQ, Cmp_NE, Cmp_LT, Cmp_LE, Cmp_GT, Cmp_GE, Cmp_UN };
