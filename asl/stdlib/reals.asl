// Reals, which are exact rationals.

func Real(x: integer) => real
begin
    pragma primitive;
end;

func RoundDown(x: real) => integer
begin
    pragma primitive;
end;

func RoundUp(x: real) => integer
begin
    return -RoundDown(-x);
end;

func RoundTowardsZero(x: real) => integer
begin
    return if x < 0.0 then RoundUp(x) else RoundDown(x);
end;

func Abs(x: real) => real
begin
    return if x < 0.0 then -x else x;
end;

func Min(a: real, b: real) => real
begin
    return if b < a then b else a;
end;

func Max(a: real, b: real) => real
begin
    return if b > a then b else a;
end;

// The greatest n with 2^n <= Abs(x). x must not be zero.
func ILog2(x: real) => integer
begin
    pragma primitive;
end;

// The square root to `fracbits` bits after its leading one. If inexact, the last of them is set.
func SqrtRounded(x: real, fracbits: integer) => real
begin
    pragma primitive;
end;
