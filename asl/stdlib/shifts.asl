// Shifts and rotations. Those ending in _C also give the last bit shifted out, and need a shift above 0.

func LSL{N}(x: bits(N), shift: integer) => bits(N)
begin
    pragma primitive;
end;

func LSR{N}(x: bits(N), shift: integer) => bits(N)
begin
    pragma primitive;
end;

func ASR{N}(x: bits(N), shift: integer) => bits(N)
begin
    return (SInt(x) >> shift)[:N];
end;

func ROR{N}(x: bits(N), shift: integer) => bits(N)
begin
    assert shift >= 0;
    if N == 0 then return x; end;
    return (x :: x)[(shift MOD N) +: N];
end;

func ROL{N}(x: bits(N), shift: integer) => bits(N)
begin
    assert shift >= 0;
    return if N == 0 then x else ROR(x, (-shift) MOD N);
end;

func LSL_C{N}(x: bits(N), shift: integer) => (bits(N), bit)
begin
    assert shift > 0;
    return (LSL(x, shift), LSL(x, shift - 1)[N-1]);
end;

func LSR_C{N}(x: bits(N), shift: integer) => (bits(N), bit)
begin
    assert shift > 0;
    return (LSR(x, shift), UInt(x)[shift - 1]);
end;

func ASR_C{N}(x: bits(N), shift: integer) => (bits(N), bit)
begin
    assert shift > 0;
    return (ASR(x, shift), SInt(x)[shift - 1]);
end;

func ROR_C{N}(x: bits(N), shift: integer) => (bits(N), bit)
begin
    assert shift > 0;
    return (ROR(x, shift), x[(shift - 1) MOD N]);
end;

func ROL_C{N}(x: bits(N), shift: integer) => (bits(N), bit)
begin
    assert shift > 0;
    return (ROL(x, shift), x[(-shift) MOD N]);
end;
