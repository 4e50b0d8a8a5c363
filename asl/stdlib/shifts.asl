// Shifts and rotations. Those ending in _C also give the last bit shifted out, and need a shift above 0.
// Nothing is shifted out of the empty bitvector, so its carry is '0'.

pure func LSL{N}(x: bits(N), shift: integer) => bits(N)
begin
    pragma primitive;
end;

pure func LSR{N}(x: bits(N), shift: integer) => bits(N)
begin
    pragma primitive;
end;

pure func ASR{N}(x: bits(N), shift: integer) => bits(N)
begin
    return (SInt(x) >> Min(shift, N))[:N];
end;

pure func ROR{N}(x: bits(N), shift: integer) => bits(N)
begin
    assert shift >= 0;
    if N == 0 then return x; end;
    return (x :: x)[(shift MOD N) +: N];
end;

pure func ROL{N}(x: bits(N), shift: integer) => bits(N)
begin
    assert shift >= 0;
    return if N == 0 then x else ROR(x, (-shift) MOD N);
end;

pure func LSL_C{N}(x: bits(N), shift: integer) => (bits(N), bit)
begin
    assert shift > 0;
    return (LSL(x, shift), if shift > N then '0' else x[N - shift]);
end;

pure func LSR_C{N}(x: bits(N), shift: integer) => (bits(N), bit)
begin
    assert shift > 0;
    return (LSR(x, shift), if shift > N then '0' else x[shift - 1]);
end;

pure func ASR_C{N}(x: bits(N), shift: integer) => (bits(N), bit)
begin
    assert shift > 0;
    return (ASR(x, shift), SInt(x)[Min(shift - 1, N)]);
end;

pure func ROR_C{N}(x: bits(N), shift: integer) => (bits(N), bit)
begin
    assert shift > 0;
    return (ROR(x, shift), if N == 0 then '0' else x[(shift - 1) MOD N]);
end;

pure func ROL_C{N}(x: bits(N), shift: integer) => (bits(N), bit)
begin
    assert shift > 0;
    return (ROL(x, shift), if N == 0 then '0' else x[(-shift) MOD N]);
end;
