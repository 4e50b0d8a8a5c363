// What an ASL0 library, and the release of 2018 above all, spells in its own way.

type FPCRType = FPSCR_Type;

type signal = bit;
constant bit LOW = '0';
constant bit HIGH = '1';

ReservedEncoding()
    UNDEFINED;

bits(4) AArch32.CurrentCond()
    return CurrentCond();

BranchTo(bits(N) target, BranchType branch_type)
    _PC = ZeroExtend(target, 64);

bits(8 * size) Mem_with_type[bits(32) address, integer size, AccessDescriptor accdesc]
    return UserBytes[address, accdesc, AArch32.UnalignedAccessFaults(accdesc), 8 * size];

Mem_with_type[bits(32) address, integer size, AccessDescriptor accdesc] = bits(8 * size) value
    UserBytes[address, accdesc, AArch32.UnalignedAccessFaults(accdesc)] = value;

// Before there were descriptors, an access had only a type.
boolean NeedsAlignment(AccType acctype)
    return acctype IN {AccType_ATOMIC, AccType_ORDERED, AccType_VEC};

bits(8 * size) Mem_with_type[bits(32) address, integer size, AccType acctype]
    AccessDescriptor plain;
    return UserBytes[address, plain, NeedsAlignment(acctype), 8 * size];

Mem_with_type[bits(32) address, integer size, AccType acctype] = bits(8 * size) value
    AccessDescriptor plain;
    UserBytes[address, plain, NeedsAlignment(acctype)] = value;

boolean AArch32.CheckAlignment(bits(32) address, integer alignment, AccType acctype, boolean iswrite)
    if NeedsAlignment(acctype) then CheckAlignedAddress(address, alignment);
    return UInt(address) MOD alignment == 0;

DataSynchronizationBarrier(MBReqDomain domain, MBReqTypes types)
    return;

boolean BigEndian()
    return PSTATE.E == '1';

bits(32) DBGDTR_EL0[]
    NoDebugChannel();

DBGDTR_EL0[] = bits(32) value
    NoDebugChannel();
