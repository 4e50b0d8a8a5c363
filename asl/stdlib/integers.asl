// Integers.

func Abs(x: integer) => integer
begin
    return if x >= 0 then x else -x;
end;

func Min(a: integer, b: integer) => integer
begin
    return if b < a then b else a;
end;

func Max(a: integer, b: integer) => integer
begin
    return if b > a then b else a;
end;

func IsEven(x: integer) => boolean
begin
    return x[0] == '0';
end;

func IsOdd(x: integer) => boolean
begin
    return x[0] == '1';
end;

// The greatest n with 2^n <= x. x must be positive.
func FloorLog2(x: integer) => integer
begin
    pragma primitive;
end;

// The least n with 2^n >= x. x must be positive.
func CeilLog2(x: integer) => integer
begin
    return FloorLog2(2 * x - 1);
end;

// x must be a power of two.
func Log2(x: integer) => integer
begin
    assert IsPow2(x);
    return FloorLog2(x);
end;

func FloorPow2(x: integer) => integer
begin
    return 1 << FloorLog2(x);
end;

func CeilPow2(x: integer) => integer
begin
    return if x == 0 then 1 else 1 << CeilLog2(x);
end;

func IsPow2(x: integer) => boolean
begin
    return x > 0 && x == FloorPow2(x);
end;

func AlignDownSize(x: integer, size: integer) => integer
begin
    assert x >= 0 && size > 0;
    return x - (x MOD size);
end;

func AlignUpSize(x: integer, size: integer) => integer
begin
    assert x >= 0;
    return AlignDownSize((x + size) - 1, size);
end;

func IsAlignedSize(x: integer, size: integer) => boolean
begin
    return (x MOD size) == 0;
end;

func AlignDownP2(x: integer, p2: integer) => integer
begin
    return AlignDownSize(x, 1 << p2);
end;

func AlignUpP2(x: integer, p2: integer) => integer
begin
    return AlignUpSize(x, 1 << p2);
end;

func IsAlignedP2(x: integer, p2: integer) => boolean
begin
    return IsAlignedSize(x, 1 << p2);
end;

func DecStr(x: integer) => string
begin
    return "" ++ x;
end;

func HexStr(x: integer) => string
begin
    pragma primitive;
end;

func AsciiStr(code: integer) => string
begin
    pragma primitive;
end;
