// The registers of a processor in User mode.

func UsingAArch32() => boolean begin return TRUE; end;
func ELUsingAArch32(el: bits(2)) => boolean begin return el == '00'; end;

// AARCH32_PSTATE_BIT in src/runtime/state.ts has the same positions. The fields in bit 8 are always zero.
type ProcessState of bits(30) {
    [3] N, [2] Z, [1] C, [0] V, [12] DIT, [13] SSBS, [14] E, [15] T, [16] Q, [20:17] GE, [28:21] IT, [29] HoldIT,
    [7:6] EL, [9] nRW, [9, 11:10, 7:6] M,
    [11:10] BTYPE, [8] A, [8] D, [8] I, [8] F, [8] IL, [8] PAN, [8] SS, [8] SM, [8] SP, [8] TCO, [8] UAO
};

accessor PSTATE() <=> value: ProcessState
begin
    getter pragma primitive "read PSTATE"; end;
    setter pragma primitive "write PSTATE"; end;
end;

accessor X{width}(n: integer) <=> value: bits(width)
begin
    getter pragma primitive "read X"; end;
    setter pragma primitive "write X"; end;
end;

// The pages reach another mode's bank only from a privileged mode.
accessor Rmode(n: integer, mode: bits(5)) <=> value: bits(32)
begin
    getter
        assert n <= 14;
        return X{32}(n);
    end;
    setter
        assert n <= 14;
        X{32}(n) = value;
    end;
end;

// A write is a branch.
accessor _PC() <=> value: bits(64)
begin
    getter pragma primitive "read PC"; end;
    setter pragma primitive "write PC"; end;
end;

func BranchTo{N}(target: bits(N), branch_type: BranchType, branch_conditional: boolean)
begin
    _PC = ZeroExtend{64}(target);
end;

// A 16-bit instruction is in the low half.
func ThisInstr() => bits(32)
begin
    pragma primitive;
end;

// Each D register is stored by itself, so that an instruction reads and writes only those that it names.
accessor VectorSlot{width}(n: integer) <=> value: bits(width)
begin
    getter pragma primitive "read V"; end;
    setter pragma primitive "write V"; end;
end;

accessor D(n: integer) <=> value: bits(64)
begin
    getter return VectorSlot{64}(n); end;
    setter VectorSlot{64}(n) = value; end;
end;

accessor S(n: integer) <=> value: bits(32)
begin
    getter return D(n DIVRM 2)[(n MOD 2) *: 32]; end;
    setter D(n DIVRM 2)[(n MOD 2) *: 32] = value; end;
end;

accessor Q(n: integer) <=> value: bits(128)
begin
    getter return D(2 * n + 1) :: D(2 * n); end;
    setter
        D(2 * n) = value[63:0];
        D(2 * n + 1) = value[127:64];
    end;
end;

// Advanced SIMD is always enabled. The check also keeps the D registers as they are, for Din to read.
func CheckAdvSIMDEnabled()
begin
    pragma primitive "hold V";
end;

func Din(n: integer) => bits(64)
begin
    pragma primitive "read held V";
end;

func AArch32_CheckAdvSIMDOrFPEnabled(fpexc_check: boolean, advsimd: boolean) begin pass; end;
