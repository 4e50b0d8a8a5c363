// What earlier versions of the ASL Reference had, and what the other files need. A program may define these again.

// x must be a power of two.
pure func Log2(x: integer) => integer
begin
    assert IsPow2(x);
    return FloorLog2(x);
end;

pure func DecStr(x: integer) => string
begin
    return "" ++ x;
end;

pure func HexStr(x: integer) => string
begin
    pragma primitive;
end;

pure func AsciiStr(code: integer) => string
begin
    pragma primitive;
end;

// Replicate, under a name that ASL0's Replicate(x, count) can reach.
pure func ReplicateToWidth{N, M}(x: bits(M)) => bits(N)
begin
    pragma primitive "Replicate";
end;
