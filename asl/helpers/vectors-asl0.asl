// ASL0's spellings of the helpers for vectors.

// ASL1 writes vector[e*:size].
bits(size) Elem[bits(N) vector, integer e, integer size]
    return vector<e * size +: size>;

Elem[bits(N) &vector, integer e, integer size] = bits(size) value
    vector<e * size +: size> = value;

(bits(N), boolean) SatQ(integer value, integer N, boolean unsigned)
    return SatQ(value, unsigned, N);

bits(N) Sat(integer value, integer N, boolean unsigned)
    return Sat(value, unsigned, N);

// Before ActivePredicateElement, pages read and wrote a predicate's elements so.
bit ElemP[bits(N) predicate, integer e, integer esize]
    return PredicateElement(predicate, e, esize);

ElemP[bits(N) &predicate, integer e, integer esize] = bit value
    Elem[predicate, e, esize DIV 8] = ZeroExtend(value, esize DIV 8);

// Later split into IntReduce and FPReduce, which only a release has.
bits(esize) Reduce(ReduceOp op, bits(N) vector, integer esize)
    if op == ReduceOp_ADD then return IntReduce(op, vector, esize);
    return FPReduce(op, vector, esize, FPCR);
