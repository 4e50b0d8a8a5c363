// The bookkeeping of the CPY and SET instructions. The platform chooses the sizes, and never faults.
// Under option A the size counts up from minus the total, and the addresses stay at the far end.

type MOPSStage of enumeration { MOPSStage_Prologue, MOPSStage_Main, MOPSStage_Epilogue };

type MOPSBlockSize of integer;

// The greatest sizes, at which a prologue saturates.
constant ArchMaxMOPSBlockSize: integer = 2^63 - 1;
constant ArchMaxMOPSSETGSize: integer = 2^63 - 16;
constant ArchMaxMOPSCPYSize: integer = 2^55 - 1;

type CPYParams of record {
    d: integer, s: integer, n: integer, toaddress: bits(64), fromaddress: bits(64), cpysize: integer,
    nzcv: bits(4), stage: MOPSStage, stagecpysize: integer, implements_option_a: boolean, forward: boolean
};

type SETParams of record {
    d: integer, s: integer, n: integer, toaddress: bits(64), setsize: integer,
    nzcv: bits(4), stage: MOPSStage, stagesetsize: integer, implements_option_a: boolean, is_setg: boolean
};

func UndefinedOrNothing(which: Unpredictable)
begin
    if ConstrainUnpredictable(which) == Constraint_NOP then EndOfInstruction(); end;
    Undefined();
end;

// SET may take its byte from the zero register.
func CheckSETConstrainedUnpredictable(n: integer, d: integer, s: integer)
begin
    if n IN {d, s} || d == s then UndefinedOrNothing(Unpredictable_MOPSOVERLAP); end;
    if 31 IN {n, d} then UndefinedOrNothing(Unpredictable_MOPS_R31); end;
end;

func CheckCPYConstrainedUnpredictable(n: integer, d: integer, s: integer)
begin
    CheckSETConstrainedUnpredictable(n, d, s);
    if s == 31 then UndefinedOrNothing(Unpredictable_MOPS_R31); end;
end;

// Where the two ranges overlap, only one direction reads each byte before it is overwritten.
func IsMemCpyForward(copy: CPYParams) => boolean
begin
    let distance = UInt(copy.fromaddress[:56]) - UInt(copy.toaddress[:56]);
    if distance != 0 && Abs(distance) < copy.cpysize then return distance > 0; end;
    return ImpDefBool("CPY in the forward direction");
end;

func StageSize(stage: MOPSStage, remaining: integer, prologue: integer, epilogue: integer) => integer
begin
    if stage == MOPSStage_Main then return remaining - epilogue; end;
    return if stage == MOPSStage_Prologue then prologue else epilogue;
end;

func MemCpyStageSize(copy: CPYParams) => integer
begin
    return StageSize(copy.stage, copy.cpysize, CPYPreSizeChoice(copy), CPYPostSizeChoice(copy));
end;

func MemSetStageSize(fill: SETParams) => integer
begin
    return StageSize(fill.stage, fill.setsize, SETPreSizeChoice(fill), SETPostSizeChoice(fill));
end;

// A prologue leaves C clear for option A and set for option B, and an epilogue must finish the work.
// With nothing to move in this stage, or at all, the platform chooses whether C is checked.
func CheckSequence(stage: MOPSStage, option_a: boolean, nzcv: bits(4), remaining: integer, stage_size: integer,
                   checks_carry: boolean)
begin
    if checks_carry && nzcv[1] == BitOf(option_a) then OutOfSequence(); end;
    if stage == MOPSStage_Epilogue && stage_size != remaining then OutOfSequence(); end;
end;

func CheckMemCpyParams(copy: CPYParams, options: bits(4))
begin
    let checks_carry = (copy.stagecpysize != 0 || MemStageCpyZeroSizeCheck())
                       && (copy.cpysize != 0 || MemCpyZeroSizeCheck());
    CheckSequence(copy.stage, copy.implements_option_a, copy.nzcv, copy.cpysize, copy.stagecpysize, checks_carry);
    if copy.stage == MOPSStage_Main && MemCpyParametersIllformedM(copy) then OutOfSequence(); end;
end;

func CheckMemSetParams(fill: SETParams, options: bits(2))
begin
    let checks_carry = (fill.stagesetsize != 0 || MemStageSetZeroSizeCheck())
                       && (fill.setsize != 0 || MemSetZeroSizeCheck());
    CheckSequence(fill.stage, fill.implements_option_a, fill.nzcv, fill.setsize, fill.stagesetsize, checks_carry);
end;

func UpdateCpyRegisters(copy: CPYParams, faulted: boolean, done: integer)
begin
    if faulted then NotModelled("a fault part of the way through a copy"); end;
    X{64}(copy.n) = copy.cpysize[:64];
    if copy.implements_option_a && copy.stage != MOPSStage_Prologue then return; end;
    X{64}(copy.d) = copy.toaddress;
    X{64}(copy.s) = copy.fromaddress;
end;

func UpdateSetRegisters(fill: SETParams, faulted: boolean, done: integer)
begin
    if faulted then NotModelled("a fault part of the way through a set"); end;
    X{64}(fill.n) = fill.setsize[:64];
    if fill.implements_option_a && fill.stage != MOPSStage_Prologue then return; end;
    X{64}(fill.d) = fill.toaddress;
end;
