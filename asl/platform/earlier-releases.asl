// The signatures that releases of 2023 use for parts of the platform.

func CheckFPEnabled64() begin AArch64_CheckFPEnabled(); end;
func CheckFPAdvSIMDEnabled64() begin AArch64_CheckFPAdvSIMDEnabled(); end;

func Hint_WFE(timeout: integer, kind: WFxType) begin pass; end;
func Hint_WFI(timeout: integer, kind: WFxType) begin pass; end;

func AArch64_CheckSystemAccess(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: bits(5),
                               reading: bit)
begin
    AArch64_CheckSystemAccess(op0, op1, crn, crm, op2, UInt(t), reading);
end;

func AArch64_SysRegRead(op0: integer, op1: integer, crn: integer, crm: integer, op2: integer, t: integer)
begin
    AArch64_SysRegRead(op0[1:0], op1[2:0], crn[3:0], crm[3:0], op2[2:0], t);
end;

func AArch64_SysRegWrite(op0: integer, op1: integer, crn: integer, crm: integer, op2: integer, t: integer)
begin
    AArch64_SysRegWrite(op0[1:0], op1[2:0], crn[3:0], crm[3:0], op2[2:0], t);
end;

func AArch64_SysInstr(op0: integer, op1: integer, crn: integer, crm: integer, op2: integer, t: integer)
begin
    AArch64_SysInstr(op0[1:0], op1[2:0], crn[3:0], crm[3:0], op2[2:0], t);
end;

func AArch64_SysInstrWithResult(op0: integer, op1: integer, crn: integer, crm: integer, op2: integer, t: integer)
begin
    AArch64_SysInstrWithResult(op0[1:0], op1[2:0], crn[3:0], crm[3:0], op2[2:0], t);
end;

func AArch64_SysRegRead128(op0: integer, op1: integer, crn: integer, crm: integer, op2: integer, t: integer, t2: integer)
begin
    Undefined();
end;

func AArch64_SysRegWrite128(op0: integer, op1: integer, crn: integer, crm: integer, op2: integer, t: integer, t2: integer)
begin
    Undefined();
end;

func AArch64_SysInstr128(op0: integer, op1: integer, crn: integer, crm: integer, op2: integer, t: integer, t2: integer)
begin
    Undefined();
end;

func CPYPreSizeChoice(destination: bits(64), source: bits(64), left: bits(64)) => bits(64) begin return Zeros{64}; end;
func CPYPostSizeChoice(destination: bits(64), source: bits(64), left: bits(64)) => bits(64) begin return Zeros{64}; end;
func SETPreSizeChoice(destination: bits(64), left: bits(64), tagged: boolean) => bits(64) begin return Zeros{64}; end;
func SETPostSizeChoice(destination: bits(64), left: bits(64), tagged: boolean) => bits(64) begin return Zeros{64}; end;

func CPYSizeChoice(destination: bits(64), source: bits(64), left: bits(64)) => integer begin return NextBlock(SInt(left)); end;

func SETSizeChoice(destination: bits(64), left: bits(64), multiple: integer) => integer begin return NextBlock(SInt(left)); end;

func MemCpyDirectionChoice(source: bits(64), destination: bits(64), left: bits(64)) => boolean
begin
    return ConstrainUnpredictableBool(Unpredictable_MOPSFORWARD);
end;

func MemCpyParametersIllformedM(destination: bits(64), source: bits(64), left: bits(64)) => boolean
begin
    return IsImpossibleCopy(SInt(left));
end;

func MemCpyParametersIllformedE(destination: bits(64), source: bits(64), left: bits(64)) => boolean begin return FALSE; end;
func MemSetParametersIllformedM(destination: bits(64), left: bits(64), tagged: boolean) => boolean begin return FALSE; end;
func MemSetParametersIllformedE(destination: bits(64), left: bits(64), tagged: boolean) => boolean begin return FALSE; end;

func MismatchedMemCpyException(option_a: boolean, d: integer, s: integer, n: integer, wrong_option: boolean,
                               epilogue: boolean, options: bits(4))
begin
    OutOfSequence();
end;

func MismatchedMemSetException(option_a: boolean, d: integer, s: integer, n: integer, wrong_option: boolean,
                               epilogue: boolean, options: bits(2), tagged: boolean)
begin
    OutOfSequence();
end;
