// What the kernel does for a process: it takes each exception, and answers for the ID registers.

func AArch64_TakeException(level: bits(2), cause: ExceptionRecord, resume_at: bits(64), vector: integer)
begin
    let (class, length) = AArch64_ExceptionClass(cause.exceptype, level);
    let syndrome = Zeros{8} :: cause.syndrome.iss2 :: class[5:0] :: length :: cause.syndrome.iss;
    ReportException(level, syndrome, cause.vaddress, FALSE);
end;

// No branch is recorded or profiled.
func BranchTo{N}(target: bits(N), branch_type: BranchType, branch_conditional: boolean)
begin
    _PC = AArch64_BranchAddr(target, EL0);
end;

// EL1 uses AArch64, is no host, and leaves the controls of SCTLR2_EL1 off.
func ELUsingAArch32(el: bits(2)) => boolean begin return FALSE; end;
func ELIsInHost(el: bits(2)) => boolean begin return FALSE; end;
func IsSCTLR2EL1Enabled() => boolean begin return FALSE; end;

// Zero for a name that the profile has no value for.
func ProcessIdRegister(name: string) => bits(64) begin pragma primitive; end;

// Linux answers for MIDR_EL1, MPIDR_EL1, REVIDR_EL1 and the feature registers.
func ReadIdRegister(crm: bits(4), op2: bits(3)) => bits(64)
begin
    var name = "";
    case (UInt(crm), UInt(op2)) of
        when (0, 0) => name = "MIDR_EL1";
        when (0, 5) => name = "MPIDR_EL1";
        when (0, 6) => name = "REVIDR_EL1";
        when (4, 0..2) => name = "ID_AA64PFR" ++ UInt(op2) ++ "_EL1";
        when (4, 4) => name = "ID_AA64ZFR0_EL1";
        when (4, 5) => name = "ID_AA64SMFR0_EL1";
        when (4, 7) => name = "ID_AA64FPFR0_EL1";
        when (5, 0..2) => name = "ID_AA64DFR" ++ UInt(op2) ++ "_EL1";
        when (6, 0..3) => name = "ID_AA64ISAR" ++ UInt(op2) ++ "_EL1";
        when (7, 0..4) => name = "ID_AA64MMFR" ++ UInt(op2) ++ "_EL1";
        when (2..7, -) => pass;
        otherwise => UndefinedBecause("Linux does not let a process read this register");
    end;
    return ProcessIdRegister(name);
end;

func ReadCacheType() => bits(64) begin return ProcessIdRegister("CTR_EL0"); end;
func ReadRandomNumber() => bits(64) begin return RNDR(); end;

// An instruction takes a nanosecond.
func ReadTimerRegister(crm: bits(4), op2: bits(3)) => bits(64)
begin
    case (UInt(crm), UInt(op2)) of
        when (0, 0) => return 1_000_000_000[63:0];                       // CNTFRQ_EL0
        when (0, 2) => return PhysicalCountInt();                        // CNTVCT_EL0
        when (0, 6) => NeedsFeature(FEAT_ECV); return PhysicalCountInt();  // CNTVCTSS_EL0
        otherwise => UndefinedBecause("Linux lets a process read only the virtual counter and its frequency");
    end;
end;

func WriteTimerRegister() begin UndefinedBecause("Linux does not let a process set a timer"); end;

// Of the registers that are not modelled, Linux lets a process reach only GCSPR_EL0 and POR_EL0.
func OtherRegister(op0: bits(2), crn: bits(4), crm: bits(4), op2: bits(3))
begin
    case (UInt(op0), UInt(crn), UInt(crm), UInt(op2)) of
        when (3, 2, 5, 1) => NeedsFeature(FEAT_GCS);
        when (3, 10, 2, 4) => NeedsFeature(FEAT_S1POE);
        otherwise => UndefinedBecause("a Linux process cannot reach this register");
    end;
    Overridden_OtherRegister(op0, crn, crm, op2);
end;

// Likewise the instructions of the guarded control stack, and cleaning to the outer cache.
func OtherInstruction(crn: bits(4), crm: bits(4), op2: bits(3))
begin
    case (UInt(crn), UInt(crm), UInt(op2)) of
        when (7, 7, 0..3) => NeedsFeature(FEAT_GCS);
        when (7, {11, 15}, {0, 7}) => NeedsFeature(FEAT_OCCMO);
        otherwise => UndefinedBecause("a Linux process cannot use this instruction");
    end;
    Overridden_OtherInstruction(crn, crm, op2);
end;
