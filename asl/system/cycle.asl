// The instruction cycle: fetch, the checks before an instruction, and how an exception ends it.

func SetThisInstr(opcode: bits(32)) begin pragma primitive; end;

func FetchInstruction()
begin
    TakeVirtualInterrupts();
    if MDSCR_EL1().SS == '1' && AArch64_GenerateDebugExceptions() then NotModelled("software step"); end;
    AArch64_CheckPCAlignment();
    SetThisInstr(AArch64_MemSingle{32}(_PC, CreateAccDescIFetch(), TRUE));
end;

// There is no interrupt controller, so HCR_EL2 is the one source of interrupts.
func TakeVirtualInterrupts()
begin
    if PSTATE.EL IN {EL2, EL3} || !EL2Enabled() || HCR_EL2().TGE == '1' then return; end;
    if HCR_EL2().[AMO, VSE] == '11' && PSTATE.A == '0' then AArch64_TakeVirtualSErrorException(); end;
    if HCR_EL2().[FMO, VF] == '11' && PSTATE.F == '0' then AArch64_TakeVirtualFIQException(); end;
    if HCR_EL2().[IMO, VI] == '11' && PSTATE.I == '0' then AArch64_TakeVirtualIRQException(); end;
end;

func IsOnBoard() => boolean begin pragma primitive; end;

func BeginInstruction()
begin
    BeginBranchType();
    if PSTATE.[IL, UINJ] != '00' then
        AArch64_CheckIllegalState();
        UndefinedInjectionCheck();
    end;
    // The board answers HLT #0xF000, as a debugger would.
    if IsOnBoard() && ThisInstr() == 0xd45e_0000[31:0] && PSTATE.EL != EL0 then RaiseTrap("a semihosting call", ""); end;
end;

// PSTATE.PACM lasts for the one instruction after PACM, or after the exception return that restored it.
func FinishInstruction()
begin
    FinishBranchType();
    if PSTATE.PACM == '1' && ThisInstr() != 0xd503_24ff[31:0] && ThisInstr()[31:16] != 0xd69f[15:0] then
        PSTATE.PACM = '0';
    end;
end;

var TakingException: boolean = FALSE;

func Hint_Branch(hint: BranchType)
begin
    if hint == BranchType_EXCEPTION then TakingException = TRUE; end;
    if hint == BranchType_ERET then BTypeNext = PSTATE.BTYPE; end;
end;

func EndEarly() begin pragma primitive "EndOfInstruction"; end;

// An IRQ or FIQ leaves no syndrome, and is reported as one of class 0x3F, which Arm does not use.
func EndOfInstruction()
begin
    if !TakingException then EndEarly(); end;
    TakingException = FALSE;
    let syndrome = if _PC[8:7] IN {'01', '10'} then 0xfc00_0000[63:0] else ESR_EL(PSTATE.EL);
    ReportException(PSTATE.EL, syndrome, FAR_EL(PSTATE.EL), TRUE);
end;

// The memory that an address leads to now, with no effect on the state. The board and the stepper look through it.
func PhysicalAddressOf(address: bits(64)) => (boolean, bits(64))
begin
    let accdesc = CreateAccDescAT(SecurityStateAtEL(PSTATE.EL), PSTATE.EL, ATAccess_Any);
    let place = AArch64_FullTranslate(address, 1, accdesc, TRUE);
    return (!IsFault(place), ZeroExtend{64}(place.paddress.address));
end;
