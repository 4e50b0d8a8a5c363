// ASL0's calls of floating-point functions, passed on to those of release 2025-09. Each needs that release.

// These read FPCR themselves, before it became an argument.
bits(N) FPAbs(bits(N) x) return FPAbs(x, FPCR);
bits(N) FPNeg(bits(N) x) return FPNeg(x, FPCR);
bits(N) FPDefaultNaN(integer N) return FPDefaultNaN(FPCR, N);
bits(N) FPRecipStepFused(bits(N) x, bits(N) y) return FPRecipStepFused(x, y, FPCR);
bits(N) FPRSqrtStepFused(bits(N) x, bits(N) y) return FPRSqrtStepFused(x, y, FPCR);

// 2025-09 gives this name to another operation.
bits(128) BFMatMulAdd(bits(128) addend, bits(128) x, bits(128) y)
    return BFMatMulAddH(addend, x, y, FPCR);

bits(esize) ReducePredicated(ReduceOp op, bits(N) vector, bits(M) mask, bits(esize) identity)
    return FPReducePredicated(op, vector, mask, identity, FPCR);

bits(esize) FPReduce(ReduceOp op, bits(N) vector, integer esize, FPCR_Type fpcr)
    return FPReduce(op, vector, fpcr, esize);

// Pages turn off the alternative handling of NaNs only where FPReduce does without it anyway.
bits(esize) Reduce(ReduceOp op, bits(N) vector, integer esize, boolean alternative)
    assert !alternative && op IN {ReduceOp_FMAXNUM, ReduceOp_FMINNUM};
    return Reduce(op, vector, esize);

(bits(N), bit) FPToFixedJS(bits(64) x, FPCR_Type fpcr, integer N)
    return FPToFixedJS(x, fpcr);

(bits(N), bit) FPToFixedJS(bits(64) x, FPCR_Type fpcr, boolean in_aarch64, integer N)
    assert in_aarch64;
    return FPToFixedJS(x, fpcr);
