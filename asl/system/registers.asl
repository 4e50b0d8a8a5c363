// From MRS, MSR and the system instructions to the text that the register release has for each.

func AArch64_SysRegRead(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer)
begin
    // The status of a timer is brought up to date when it is looked at, and not at each tick.
    if op0 == '11' && crn == '1110' && op2 == '001' && crm != '0000' then AArch64_CheckTimerConditions(); end;
    Access_MRS(op0, op1, crn, crm, op2, t, t);
end;

func AArch64_SysRegWrite(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer)
begin
    Access_MSR(op0, op1, crn, crm, op2, t, t);
end;

func AArch64_SysInstr(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer)
begin
    Access_SYS(op0, op1, crn, crm, op2, t, t);
end;

func AArch64_SysInstrWithResult(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer)
begin
    Access_SYSL(op0, op1, crn, crm, op2, t, t);
end;

func AArch64_SysRegRead128(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer, t2: integer)
begin
    Access_MRRS(op0, op1, crn, crm, op2, t, t2);
end;

func AArch64_SysRegWrite128(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer, t2: integer)
begin
    Access_MSRR(op0, op1, crn, crm, op2, t, t2);
end;

func AArch64_SysInstr128(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer, t2: integer)
begin
    Access_SYSP(op0, op1, crn, crm, op2, t, t2);
end;

// Pages up to 2025-03 ask first. The text of the access decides.
func AArch64_CheckSystemAccess(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer,
                               reading: bit)
begin
    pass;
end;

// The space kept for future ID registers has no page. It reads as zero, and traps as the others do.
func ReadUnallocatedRegister(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), t: integer)
begin
    if op0 :: op1 :: crn != '11 000 0000' || UInt(crm) IN !{2..7} then Undefined(); end;
    if PSTATE.EL == EL0 then UnimplementedIDRegister(); end;
    if PSTATE.EL == EL1 && EL2Enabled() && HCR_EL2().TID3 == '1' then AArch64_SystemAccessTrap(EL2, 0x18); end;
    if PSTATE.EL != EL3 && IsFeatureImplemented(FEAT_IDTE3) && SCR_EL3().TID3 == '1' then
        AArch64_SystemAccessTrap(EL3, 0x18);
    end;
    X{64}(t) = Zeros{64};
end;

// The implementation has no register or instruction of its own.
func AArch64_ImpDefSysRegRead(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer) begin Undefined(); end;
func AArch64_ImpDefSysRegWrite(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer) begin Undefined(); end;
func AArch64_ImpDefSysInstr(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer) begin Undefined(); end;
func AArch64_ImpDefSysInstrWithResult(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer) begin Undefined(); end;
func AArch64_ImpDefSysRegRead128(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer, t2: integer) begin Undefined(); end;
func AArch64_ImpDefSysRegWrite128(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer, t2: integer) begin Undefined(); end;
func AArch64_ImpDefSysInstr128(op0: bits(2), op1: bits(3), crn: bits(4), crm: bits(4), op2: bits(3), t: integer, t2: integer) begin Undefined(); end;

// These are in the state of every machine.
accessor TPIDR_EL0() <=> value: bits(64)
begin
    getter return SystemRegister("tpidr_el0"); end;
    setter SystemRegister("tpidr_el0") = value; end;
end;

accessor TPIDRRO_EL0() <=> value: bits(64)
begin
    getter return SystemRegister("tpidrro_el0"); end;
    setter SystemRegister("tpidrro_el0") = value; end;
end;

accessor TPIDR2_EL0() <=> value: bits(64)
begin
    getter return SystemRegister("tpidr2_el0"); end;
    setter SystemRegister("tpidr2_el0") = value; end;
end;

// The release says only in words that a write here sets the lock.
accessor OSLAR_EL1() <=> value: bits(64)
begin
    getter return Zeros{64}; end;
    setter OSLSR_EL1().OSLK = value[0]; end;
end;

// What ID_AA64DFR0_EL1 reports.
constant NUM_BREAKPOINTS: integer = 2;
constant NUM_WATCHPOINTS: integer = 2;

// There is no trace unit.
constant NUM_TRACE_ADDRESS_COMPARATOR_PAIRS: integer = 0;
constant NUM_TRACE_CONTEXT_IDENTIFIER_COMPARATORS: integer = 0;
constant NUM_TRACE_VIRTUAL_CONTEXT_IDENTIFIER_COMPARATORS: integer = 0;
constant NUM_TRACE_COUNTERS: integer = 0;
constant NUM_TRACE_EXTERNAL_INPUT_SELECTOR_RESOURCES: integer = 0;
constant NUM_TRACE_RESOURCE_SELECTOR_PAIRS: integer = 0;
constant NUM_TRACE_SINGLE_SHOT_COMPARATOR_CONTROLS: integer = 0;
