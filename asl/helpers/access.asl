// Access descriptors and address arithmetic.

type MemOp of enumeration { MemOp_LOAD, MemOp_STORE, MemOp_PREFETCH };

type AccessType of enumeration { AccessType_GPR, AccessType_ASIMD, AccessType_SVE, AccessType_SME };

type AccessDescriptor of record {
    acctype: AccessType,
    read: boolean,
    write: boolean,
    nontemporal: boolean,
    contiguous: boolean,
    tagchecked: boolean,
    exclusive: boolean,
    acqsc: boolean,
    acqpc: boolean,
    relsc: boolean
};

func PlainAccess(acctype: AccessType, memop: MemOp, nontemporal: boolean, tagchecked: boolean) => AccessDescriptor
begin
    var access: AccessDescriptor;
    access.(acctype, nontemporal, tagchecked) = (acctype, nontemporal, tagchecked);
    access.(read, write) = (memop == MemOp_LOAD, memop == MemOp_STORE);
    return access;
end;

func CreateAccDescSVE(memop: MemOp, nontemporal: boolean, contiguous: boolean, tagchecked: boolean) => AccessDescriptor
begin
    var access = PlainAccess(AccessType_SVE, memop, nontemporal, tagchecked);
    access.contiguous = contiguous;
    return access;
end;

func AddressAdd(base: bits(64), offset: integer, accdesc: AccessDescriptor) => bits(64)
begin
    return base + offset;
end;

func AddressIncrement(base: bits(64), offset: integer, accdesc: AccessDescriptor) => bits(64)
begin
    return base + offset;
end;
