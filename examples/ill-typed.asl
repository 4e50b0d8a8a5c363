// This has a type error on purpose: see docs/type-checking.md.
func Low(x: bits(8)) => bits(4)
begin
    return x[4:0];
end;
