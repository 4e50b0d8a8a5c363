// Bitvectors.

pure func UInt{N}(x: bits(N)) => integer{0..2^N - 1}
begin
    pragma primitive;
end;

pure func SInt{N}(x: bits(N)) => integer{(if N == 0 then 0 else -(2^(N-1)))..(if N == 0 then 0 else 2^(N-1) - 1)}
begin
    pragma primitive;
end;

pure func Len{N}(x: bits(N)) => integer{N}
begin
    pragma primitive;
end;

pure func Zeros{N}() => bits(N)
begin
    pragma primitive;
end;

pure func Ones{N}() => bits(N)
begin
    pragma primitive;
end;

pure func IsZero{N}(x: bits(N)) => boolean
begin
    pragma primitive;
end;

pure func IsOnes{N}(x: bits(N)) => boolean
begin
    pragma primitive;
end;

pure func ZeroExtend{N, M}(x: bits(M)) => bits(N)
begin
    pragma primitive;
end;

pure func SignExtend{N, M}(x: bits(M)) => bits(N)
begin
    pragma primitive;
end;

pure func Extend{N, M}(x: bits(M), unsigned: boolean) => bits(N)
begin
    if unsigned then return ZeroExtend{N}(x); end;
    return SignExtend{N}(x);
end;

// M must divide N.
pure func Replicate{N, M}(x: bits(M)) => bits(N)
begin
    pragma primitive;
end;

pure func ReplicateBit{N}(isZero: boolean) => bits(N)
begin
    return Replicate{N}(if isZero then '0' else '1');
end;

pure func BitCount{N}(x: bits(N)) => integer{0..N}
begin
    pragma primitive;
end;

// -1 if no bit is set.
pure func HighestSetBit{N}(x: bits(N)) => integer{-1..N-1}
begin
    pragma primitive;
end;

// N if no bit is set.
pure func LowestSetBit{N}(x: bits(N)) => integer{0..N}
begin
    pragma primitive;
end;

pure func HighestSetBitNZ{N}(x: bits(N)) => integer{0..N-1}
begin
    assert !IsZero(x);
    return HighestSetBit(x) as {0..N-1};
end;

pure func LowestSetBitNZ{N}(x: bits(N)) => integer{0..N-1}
begin
    assert !IsZero(x);
    return LowestSetBit(x) as {0..N-1};
end;

pure func CountLeadingZeroBits{N}(x: bits(N)) => integer{0..N}
begin
    return N - (HighestSetBit(x) + 1);
end;

// The sign bit itself is not counted.
pure func CountLeadingSignBits{N}(x: bits(N)) => integer{0..N-1}
begin
    return (CountLeadingZeroBits(if x[N-1] == '1' then NOT x else x) - 1) as {0..N-1};
end;

pure func AlignDownSize{N}(x: bits(N), size: integer{1..2^N}) => bits(N)
begin
    return AlignDownSize(UInt(x), size)[:N];
end;

pure func AlignUpSize{N}(x: bits(N), size: integer{1..2^N}) => bits(N)
begin
    return AlignUpSize(UInt(x), size)[:N];
end;

pure func IsAlignedSize{N}(x: bits(N), size: integer{1..2^N}) => boolean
begin
    return (UInt(x) MOD size) == 0;
end;

pure func AlignDownP2{N}(x: bits(N), p2: integer{0..N}) => bits(N)
begin
    return AlignDownP2(UInt(x), p2)[:N];
end;

pure func AlignUpP2{N}(x: bits(N), p2: integer{0..N}) => bits(N)
begin
    return AlignUpP2(UInt(x), p2)[:N];
end;

pure func IsAlignedP2{N}(x: bits(N), p2: integer{0..N}) => boolean
begin
    return IsAlignedP2(UInt(x), p2);
end;

// The older names of AlignDownP2 and AlignUpP2.
pure func AlignDown{N}(x: bits(N), p2: integer{1..N}) => bits(N)
begin
    return AlignDownP2(UInt(x), p2)[:N];
end;

pure func AlignUp{N}(x: bits(N), p2: integer{1..N}) => bits(N)
begin
    return AlignUpP2(UInt(x), p2)[:N];
end;
