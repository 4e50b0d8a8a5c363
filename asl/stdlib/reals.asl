// Reals, which are exact rationals.

pure func Real(x: integer) => real
begin
    pragma primitive;
end;

pure func RoundDown(x: real) => integer
begin
    pragma primitive;
end;

pure func RoundUp(x: real) => integer
begin
    return -RoundDown(-x);
end;

pure func RoundTowardsZero(x: real) => integer
begin
    return if x < 0.0 then RoundUp(x) else RoundDown(x);
end;

pure func Abs(x: real) => real
begin
    return if x < 0.0 then -x else x;
end;

pure func Min(a: real, b: real) => real
begin
    return if b < a then b else a;
end;

pure func Max(a: real, b: real) => real
begin
    return if b > a then b else a;
end;

// The greatest n with 2^n <= Abs(x). x must not be zero.
pure func ILog2(x: real) => integer
begin
    pragma primitive;
end;

// The square root to `fracbits` bits after its leading one. If inexact, the last of them is set.
pure func SqrtRounded(x: real, fracbits: integer) => real
begin
    pragma primitive;
end;
