// Integers.

pure func Abs(x: integer) => integer
begin
    return if x >= 0 then x else -x;
end;

pure func Min(a: integer, b: integer) => integer
begin
    return if b < a then b else a;
end;

pure func Max(a: integer, b: integer) => integer
begin
    return if b > a then b else a;
end;

pure func IsEven(x: integer) => boolean
begin
    return x[0] == '0';
end;

pure func IsOdd(x: integer) => boolean
begin
    return x[0] == '1';
end;

// The greatest n with 2^n <= x. x must be positive.
pure func FloorLog2(x: integer) => integer
begin
    pragma primitive;
end;

// The least n with 2^n >= x. x must be positive.
pure func CeilLog2(x: integer) => integer
begin
    assert x > 0;
    return FloorLog2(2 * x - 1);
end;

pure func FloorPow2(x: integer) => integer
begin
    return 1 << FloorLog2(x);
end;

pure func CeilPow2(x: integer) => integer
begin
    return if x == 0 then 1 else 1 << CeilLog2(x);
end;

pure func IsPow2(x: integer) => boolean
begin
    return x > 0 && x == FloorPow2(x);
end;

pure func AlignDownSize(x: integer, size: integer) => integer
begin
    assert x >= 0 && size > 0;
    return x - (x MOD size);
end;

pure func AlignUpSize(x: integer, size: integer) => integer
begin
    assert x >= 0;
    return AlignDownSize((x + size) - 1, size);
end;

pure func IsAlignedSize(x: integer, size: integer) => boolean
begin
    return (x MOD size) == 0;
end;

pure func AlignDownP2(x: integer, p2: integer) => integer
begin
    return AlignDownSize(x, 1 << p2);
end;

pure func AlignUpP2(x: integer, p2: integer) => integer
begin
    return AlignUpSize(x, 1 << p2);
end;

pure func IsAlignedP2(x: integer, p2: integer) => boolean
begin
    return IsAlignedSize(x, 1 << p2);
end;
