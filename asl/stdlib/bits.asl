// Bitvectors.

func UInt{N}(x: bits(N)) => integer
begin
    pragma primitive;
end;

func SInt{N}(x: bits(N)) => integer
begin
    pragma primitive;
end;

func Len{N}(x: bits(N)) => integer
begin
    pragma primitive;
end;

func Zeros{N}() => bits(N)
begin
    pragma primitive;
end;

func Ones{N}() => bits(N)
begin
    pragma primitive;
end;

func IsZero{N}(x: bits(N)) => boolean
begin
    pragma primitive;
end;

func IsOnes{N}(x: bits(N)) => boolean
begin
    pragma primitive;
end;

func ZeroExtend{N, M}(x: bits(M)) => bits(N)
begin
    pragma primitive;
end;

func SignExtend{N, M}(x: bits(M)) => bits(N)
begin
    pragma primitive;
end;

func Extend{N, M}(x: bits(M), unsigned: boolean) => bits(N)
begin
    if unsigned then return ZeroExtend{N}(x); end;
    return SignExtend{N}(x);
end;

// M must divide N.
func Replicate{N, M}(x: bits(M)) => bits(N)
begin
    pragma primitive;
end;

func ReplicateBit{N}(isZero: boolean) => bits(N)
begin
    return Replicate{N}(if isZero then '0' else '1');
end;

func BitCount{N}(x: bits(N)) => integer
begin
    pragma primitive;
end;

// -1 if no bit is set.
func HighestSetBit{N}(x: bits(N)) => integer
begin
    pragma primitive;
end;

// N if no bit is set.
func LowestSetBit{N}(x: bits(N)) => integer
begin
    pragma primitive;
end;

func HighestSetBitNZ{N}(x: bits(N)) => integer
begin
    assert !IsZero(x);
    return HighestSetBit(x);
end;

func LowestSetBitNZ{N}(x: bits(N)) => integer
begin
    assert !IsZero(x);
    return LowestSetBit(x);
end;

func CountLeadingZeroBits{N}(x: bits(N)) => integer
begin
    return N - (HighestSetBit(x) + 1);
end;

// The sign bit itself is not counted.
func CountLeadingSignBits{N}(x: bits(N)) => integer
begin
    return CountLeadingZeroBits(if x[N-1] == '1' then NOT x else x) - 1;
end;

func AlignDownSize{N}(x: bits(N), size: integer) => bits(N)
begin
    return AlignDownSize(UInt(x), size)[:N];
end;

func AlignUpSize{N}(x: bits(N), size: integer) => bits(N)
begin
    return AlignUpSize(UInt(x), size)[:N];
end;

func IsAlignedSize{N}(x: bits(N), size: integer) => boolean
begin
    return (UInt(x) MOD size) == 0;
end;

func AlignDownP2{N}(x: bits(N), p2: integer) => bits(N)
begin
    return AlignDownSize(x, 1 << p2);
end;

func AlignUpP2{N}(x: bits(N), p2: integer) => bits(N)
begin
    return AlignUpSize(x, 1 << p2);
end;

func IsAlignedP2{N}(x: bits(N), p2: integer) => boolean
begin
    return IsAlignedSize(x, 1 << p2);
end;

// Replicate, under a name that ASL0's Replicate(x, count) can reach.
func ReplicateToWidth{N, M}(x: bits(M)) => bits(N)
begin
    pragma primitive "Replicate";
end;
