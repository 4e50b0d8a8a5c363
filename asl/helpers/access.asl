// Access descriptors, which say what kind of access an instruction makes, and address arithmetic.

type MemOp of enumeration { MemOp_LOAD, MemOp_STORE, MemOp_PREFETCH };

type AccessType of enumeration { AccessType_GPR, AccessType_ASIMD, AccessType_SVE, AccessType_SME };

type MemAtomicOp of enumeration {
    MemAtomicOp_SWP, MemAtomicOp_CAS, MemAtomicOp_ADD, MemAtomicOp_BIC, MemAtomicOp_EOR, MemAtomicOp_ORR,
    MemAtomicOp_SMAX, MemAtomicOp_SMIN, MemAtomicOp_UMAX, MemAtomicOp_UMIN,
    MemAtomicOp_FPADD, MemAtomicOp_FPMAX, MemAtomicOp_FPMAXNM, MemAtomicOp_FPMIN, MemAtomicOp_FPMINNM,
    MemAtomicOp_BFADD, MemAtomicOp_BFMAX, MemAtomicOp_BFMAXNM, MemAtomicOp_BFMIN, MemAtomicOp_BFMINNM
};

// The part of Arm's record that has a meaning at EL0 in flat memory.
type AccessDescriptor of record {
    acctype: AccessType, read: boolean, write: boolean, nontemporal: boolean, tagchecked: boolean,
    ispair: boolean, highestaddressfirst: boolean, contiguous: boolean, predicated: boolean,
    acqsc: boolean, acqpc: boolean, relsc: boolean, limitedordered: boolean,
    exclusive: boolean, atomicop: boolean, modop: MemAtomicOp, rcw: boolean, rcws: boolean,
    nonfault: boolean, firstfault: boolean, first: boolean,
    ls64: boolean, withstatus: boolean, mops: boolean, tagaccess: boolean
};

func PlainAccess(acctype: AccessType, memop: MemOp, nontemporal: boolean, tagchecked: boolean) => AccessDescriptor
begin
    var access: AccessDescriptor;
    access.(acctype, nontemporal, tagchecked) = (acctype, nontemporal, tagchecked);
    access.(read, write) = (memop == MemOp_LOAD, memop == MemOp_STORE);
    return access;
end;

func AddressAdd(base: bits(64), offset: integer, accdesc: AccessDescriptor) => bits(64)
begin
    return base + offset;
end;

func AddressAdd(base: bits(64), offset: bits(64), accdesc: AccessDescriptor) => bits(64)
begin
    return base + offset;
end;

func AddressIncrement(base: bits(64), offset: integer, accdesc: AccessDescriptor) => bits(64)
begin
    return base + offset;
end;

func AddressIncrement(base: bits(64), offset: bits(64), accdesc: AccessDescriptor) => bits(64)
begin
    return base + offset;
end;
