// ASL0's spellings of the standard library. Where ASL0 passes a width last, as in Zeros(64) and
// ZeroExtend(x, 64), no adapter is needed: the interpreter takes it as the first parameter.

bits(M * count) Replicate(bits(M) x, integer count)
    return ReplicateToWidth(x, M * count);

bits(N) Extend(bits(M) x, integer N, boolean unsigned)
    return Extend(x, unsigned, N);

integer Int(bits(N) x, boolean unsigned)
    if unsigned then return UInt(x);
    return SInt(x);

integer Align(integer x, integer size)
    return x - x MOD size;

bits(N) Align(bits(N) x, integer size)
    return AlignDownSize(UInt(x), size)<N-1:0>;

boolean IsAligned(integer x, integer size)
    return IsAlignedSize(x, size);

boolean IsAligned(bits(N) x, integer size)
    return IsAlignedSize(UInt(x), size);

// A root is seldom a fraction. This is rounded to odd, so that any later rounding to 254 bits or fewer is right.
real Sqrt(real x)
    return SqrtRounded(x, 256);

Unreachable()
    assert FALSE;
