// The registers of a processor at EL0. A write narrower than its register clears the rest.

// Register 31 reads as zero and ignores writes.
accessor X{width}(n: integer) <=> value: bits(width)
begin
    getter pragma primitive "read X"; end;
    setter pragma primitive "write X"; end;
end;

accessor SP{width}() <=> value: bits(width)
begin
    getter pragma primitive "read SP"; end;
    setter pragma primitive "write SP"; end;
end;

// A write is a branch.
accessor _PC() <=> value: bits(64)
begin
    getter pragma primitive "read PC"; end;
    setter pragma primitive "write PC"; end;
end;

// The low 128 bits of Z.
accessor V{width}(n: integer) <=> value: bits(width)
begin
    getter pragma primitive "read V"; end;
    setter pragma primitive "write V"; end;
end;

accessor Z{width}(n: integer) <=> value: bits(width)
begin
    getter pragma primitive "read Z"; end;
    setter pragma primitive "write Z"; end;
end;

accessor P{width}(n: integer) <=> value: bits(width)
begin
    getter pragma primitive "read P"; end;
    setter pragma primitive "write P"; end;
end;

accessor FFR{width}() <=> value: bits(width)
begin
    getter pragma primitive "read FFR"; end;
    setter pragma primitive "write FFR"; end;
end;

accessor ElemFFR(e: integer, esize: integer) <=> value: bit
begin
    getter return FFR{CurrentVL() DIV 8}()[e * (esize DIV 8)]; end;
    setter FFR{CurrentVL() DIV 8}()[e *: esize DIV 8] = ZeroExtend{esize DIV 8}(value); end;
end;

// One row of ZA.
accessor ZAvector{width}(n: integer) <=> value: bits(width)
begin
    getter pragma primitive "read ZA"; end;
    setter pragma primitive "write ZA"; end;
end;

accessor ZT0{width}() <=> value: bits(width)
begin
    getter pragma primitive "read ZT0"; end;
    setter pragma primitive "write ZT0"; end;
end;

// src/runtime/state.ts and control-registers.ts have the same positions. On `flat`, the privileged fields stay zero.
type ProcessState of bits(30) {
    [3] N, [2] Z, [1] C, [0] V, [4] SM, [5] ZA,
    [7:6] EL, [8] SP, [9] nRW, [11:10] BTYPE, [12] DIT, [13] SSBS, [14] TCO, [15] PACM,
    [16] UAO, [17] PAN, [18] IL, [19] SS, [23] D, [22] A, [21] I, [20] F, [24] EXLOCK, [25] ALLINT, [26] PM,
    [27] UINJ
};

accessor PSTATE() <=> value: ProcessState
begin
    getter pragma primitive "read PSTATE"; end;
    setter pragma primitive "write PSTATE"; end;
end;

func PC64() => bits(64)
begin
    return _PC;
end;

func ThisInstr() => bits(32)
begin
    pragma primitive;
end;

// The length of Z in bits: the streaming length in streaming mode.
func CurrentVL() => integer
begin
    pragma primitive;
end;

func CurrentSVL() => integer
begin
    pragma primitive;
end;

func CurrentNSVL() => integer
begin
    pragma primitive;
end;

// Any length that the architecture allows can be set.
func MaxImplementedVL() => integer begin return 2048; end;
func MaxImplementedSVL() => integer begin return 2048; end;
func MaxImplementedAnyVL() => integer begin return 2048; end;
