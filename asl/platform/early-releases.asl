// What releases from before 2021, which leave widths to the context, ask of the platform.

// Ordinary accesses need no alignment, and data is little-endian.
type SCTLRType is (bit A, bit E0E, bit EE)

SCTLRType PlainControl;

SCTLRType SCTLR[]
    return PlainControl;

bits(128) _V[integer n]
    return V[n, 128];

_V[integer n] = bits(128) value
    V[n, 128] = value;

// Before there were descriptors, an access had only a type.
boolean IsStreaming(AccType acctype)
    return acctype IN {AccType_STREAM, AccType_VECSTREAM};

bits(8 * size) Mem[bits(64) address, integer size, AccType acctype]
    - = AArch64.CheckAlignment(address, size, acctype, FALSE);
    return LoggedBytes[address, LoggedAs(IsStreaming(acctype)), 8 * size];

Mem[bits(64) address, integer size, AccType acctype] = bits(8 * size) value
    - = AArch64.CheckAlignment(address, size, acctype, TRUE);
    LoggedBytes[address, LoggedAs(IsStreaming(acctype))] = value;

BranchTo(bits(64) target, BranchType branch_type)
    BranchTo(target, branch_type, FALSE);

AArch64.UndefinedFault()
    Undefined();

AArch64.FPTrappedException(boolean is_vector, integer element, bits(8) raised)
    AArch64.FPTrappedException(is_vector, raised);

bits(64) AArch64.SysRegRead(integer op0, integer op1, integer crn, integer crm, integer op2)
    return ReadUserRegister(op0<1:0>, op1<2:0>, crn<3:0>, crm<3:0>, op2<2:0>);

AArch64.SysRegWrite(integer op0, integer op1, integer crn, integer crm, integer op2, bits(64) value)
    WriteUserRegister(op0<1:0>, op1<2:0>, crn<3:0>, crm<3:0>, op2<2:0>, value);

AArch64.SysInstr(integer op0, integer op1, integer crn, integer crm, integer op2, bits(64) value)
    if op1 == 3 && crn == 7 && crm == 4 && op2 == 1 then // DC ZVA
        LoggedBytes[Align(value, 64), LoggedAs(FALSE)] = Zeros(512);
    else
        UserSystemInstruction(op1<2:0>, crn<3:0>, crm<3:0>, op2<2:0>, value);

bits(64) AArch64.SysInstrWithResult(integer op0, integer op1, integer crn, integer crm, integer op2)
    NeedsEL0Access(op1<2:0>);
    OtherInstruction(crn<3:0>, crm<3:0>, op2<2:0>);

DataSynchronizationBarrier(MBReqDomain domain, MBReqTypes types)
    return;

ErrorSynchronizationBarrier(MBReqDomain domain, MBReqTypes types)
    return;

// A wait may end at any time, and here what it waits for has always happened.
boolean IsEventRegisterSet()
    return TRUE;

ClearEventRegister()
    return;

boolean InterruptPending()
    return TRUE;
