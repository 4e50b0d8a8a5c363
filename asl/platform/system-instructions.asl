// MRS, MSR, SYS and SYSL. What has an op1 other than 3 belongs to a higher level, and is undefined at EL0.

// Releases up to 2025-03 ask first. Here the access itself decides.
func AArch64_CheckSystemAccess(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer,
                               reading: bit)
begin
    if !(reading == '1' && IsIdRegister(op0, op1, crn)) then NeedsEL0Access(op1); end;
end;

func IsIdRegister(op0: bits(2), op1: bits(3), crn: bits(4)) => boolean
begin
    return op0 :: op1 :: crn == '11 000 0000';
end;

func NeedsEL0Access(op1: bits(3))
begin
    if op1 != '011' then UndefinedBecause("this belongs to a higher exception level, and the processor is at EL0"); end;
end;

func NeedsFeature(feature: Feature)
begin
    if !IsFeatureImplemented(feature) then UndefinedBecause("this needs " ++ feature); end;
end;

// The name of a register that EL0 reaches here. For any other, the instruction ends.
func UserRegister(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3)) => string
begin
    NeedsEL0Access(op1);
    case (UInt(op0), UInt(crn), UInt(crm), UInt(op2)) of
        when (3, 0, 0, 7) => return "dczid_el0";
        when (3, 4, 2, 0) => return "nzcv";
        when (3, 4, 2, 2) => NeedsFeature(FEAT_SME); return "svcr";
        when (3, 4, 2, 5) => NeedsFeature(FEAT_DIT); return "dit";
        when (3, 4, 2, 6) => NeedsFeature(FEAT_SSBS); return "ssbs";
        when (3, 4, 2, 7) => NeedsFeature(FEAT_MTE); return "tco";
        when (3, 4, 4, 0) => return "fpcr";
        when (3, 4, 4, 1) => return "fpsr";
        when (3, 4, 4, 2) => NeedsFeature(FEAT_FPMR); return "fpmr";
        when (3, 13, 0, 2) => return "tpidr_el0";
        when (3, 13, 0, 3) => return "tpidrro_el0";
        when (3, 13, 0, 5) => NeedsFeature(FEAT_SME); return "tpidr2_el0";
        when (3, 4, 2, 1) => RaiseTrap("EL0 may not use the interrupt masks", "");
        when (3, 0, 0, 1) => return "ctr_el0";
        when (3, 2, 4, {0, 1}) => NeedsFeature(FEAT_RNG); return "rndr";
        when (3, 14, 0..3, -) => return "the generic timer";
        otherwise => OtherRegister(op0, crn, crm, op2);
    end;
end;

func OtherRegister(op0: bits(2), crn: bits(4), crm: bits(4), op2: bits(3))
begin
    NotModelled("the system register S" ++ UInt(op0) ++ "_3_C" ++ UInt(crn) ++ "_C" ++ UInt(crm) ++ "_" ++ UInt(op2));
end;

func AArch64_SysRegRead(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer)
begin
    X{64}(t) = ReadUserRegister(op0, op1, crn, crm, op2);
end;

func ReadUserRegister(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3)) => bits(64)
begin
    if IsIdRegister(op0, op1, crn) then return ReadIdRegister(crm, op2); end;
    let name = UserRegister(op0, op1, crn, crm, op2);
    var value = Zeros{64};
    case name of
        when "dczid_el0" => value[3:0] = '0100';  // DC ZVA clears 2^4 words
        when "nzcv" => value[31:28] = PSTATE.[N, Z, C, V];
        when "svcr" => value[1:0] = PSTATE.[ZA, SM];
        when "dit" => value[24] = PSTATE.DIT;
        when "ssbs" => value[12] = PSTATE.SSBS;
        when "tco" => value[25] = PSTATE.TCO;
        when "fpcr" => value = FPCR();
        when "fpsr" => value = FPSR();
        when "fpmr" => value = FPMR();
        when "ctr_el0" => value = ReadCacheType();
        when "rndr" => value = ReadRandomNumber();
        when "the generic timer" => value = ReadTimerRegister(crm, op2);
        otherwise => value = SystemRegister(name);
    end;
    return value;
end;

func ReadIdRegister(crm: bits(4), op2: bits(3)) => bits(64)
begin
    Caveat("identity");
    NeedsEL0Access('000');
end;

func ReadCacheType() => bits(64) begin NeedsLinux("the cache type register, CTR_EL0,"); end;
func ReadRandomNumber() => bits(64) begin NeedsLinux("the random number generator (RNDR, RNDRRS)"); end;

func ReadTimerRegister(crm: bits(4), op2: bits(3)) => bits(64)
begin
    NeedsLinux("the generic timer (CNTVCT_EL0 and its kin)");
end;

func AArch64_SysRegWrite(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer)
begin
    WriteUserRegister(op0, op1, crn, crm, op2, X{64}(t));
end;

// Reserved bits ignore a write.
func WriteUserRegister(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), value: bits(64))
begin
    let name = UserRegister(op0, op1, crn, crm, op2);
    case name of
        when "dczid_el0", "tpidrro_el0", "ctr_el0", "rndr" => UndefinedBecause("EL0 may only read " ++ name);
        when "the generic timer" => WriteTimerRegister();
        when "nzcv" => PSTATE.[N, Z, C, V] = value[31:28];
        when "svcr" => SetPSTATE_SM(value[0]); SetPSTATE_ZA(value[1]);
        when "dit" => PSTATE.DIT = value[24];
        when "ssbs" => PSTATE.SSBS = value[12];
        when "tco" => PSTATE.TCO = value[25];
        when "fpcr" => FPCR() = WithoutAbsentTraps(value AND FPCR_BITS);
        when "fpsr" => FPSR() = value AND FPSR_BITS;
        when "fpmr" => FPMR() = value AND FPMR_BITS;
        otherwise => SystemRegister(name) = value;
    end;
end;

func WriteTimerRegister() begin NotModelled("the generic timer (CNTVCT_EL0 and its kin)"); end;

func AArch64_SysInstr(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer)
begin
    UserSystemInstruction(op1, crn, crm, op2, X{64}(t));
end;

func UserSystemInstruction(op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), address: bits(64))
begin
    NeedsEL0Access(op1);
    case (UInt(crn), UInt(crm), UInt(op2)) of
        when (7, 4, 1) => ZeroBlock(address);                           // DC ZVA
        when (7, 4, 3) => NeedsFeature(FEAT_MTE); SetBlockTags(address, FALSE);   // DC GVA
        when (7, 4, 4) => NeedsFeature(FEAT_MTE); SetBlockTags(address, TRUE);    // DC GZVA
        // The rest have no cache to act on.
        when (7, {10, 12..14}, {3, 5}) => NeedsFeature(FEAT_MTE);       // DC on tags
        when (7, 12, 1) => NeedsFeature(FEAT_DPB);                      // DC CVAP
        when (7, 13, 1) => NeedsFeature(FEAT_DPB2);                     // DC CVADP
        when (7, {5, 10, 11, 14}, 1) => pass;                           // IC and DC
        otherwise => OtherInstruction(crn, crm, op2);
    end;
end;

func AArch64_SysInstrWithResult(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer)
begin
    NeedsEL0Access(op1);
    OtherInstruction(crn, crm, op2);
end;

func OtherInstruction(crn: bits(4), crm: bits(4), op2: bits(3))
begin
    NotModelled("the system instruction #3, C" ++ UInt(crn) ++ ", C" ++ UInt(crm) ++ ", #" ++ UInt(op2));
end;

func ZeroBlock(address: bits(64))
begin
    var accdesc: AccessDescriptor;
    accdesc.write = TRUE;
    MemoryBytes{512}(address[63:6] :: Zeros{6}, accdesc) = Zeros{512};
end;

func SetBlockTags(address: bits(64), zeroing: boolean)
begin
    Caveat("tags");
    if zeroing then ZeroBlock(address); end;
end;

// EL0 has no register or instruction of 128 bits.
func AArch64_SysRegRead128(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer, t2: integer)
begin
    Undefined();
end;

func AArch64_SysRegWrite128(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer, t2: integer)
begin
    Undefined();
end;

func AArch64_SysInstr128(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer, t2: integer)
begin
    Undefined();
end;
