// Memory tags: four bits of a pointer, for each granule of 16 bytes.

constant LOG2_TAG_GRANULE: integer = 4;

constant TAG_GRANULE: integer = 16;

func AArch64_AllocationTagFromAddress(pointer: bits(64)) => bits(4)
begin
    return pointer[56 +: 4];
end;

func AArch64_AddressWithAllocationTag(pointer: bits(64), tag: bits(4)) => bits(64)
begin
    var tagged = pointer;
    tagged[56 +: 4] = tag;
    return tagged;
end;

func CreateAccDescLDGSTG(memop: MemOp, stzgm: boolean, ispair: boolean, t: integer, t2: integer) => AccessDescriptor
begin
    var access = PlainAccess(AccessType_GPR, memop, FALSE, FALSE);
    access.(tagaccess, ispair) = (TRUE, ispair);
    return access;
end;

func CreateAccDescLDGSTG(memop: MemOp, stzgm: boolean, t: integer) => AccessDescriptor
begin
    return CreateAccDescLDGSTG(memop, stzgm, FALSE, t, t);
end;

func CreateAccDescSTGMOPS(privileged: boolean, nontemporal: boolean) => AccessDescriptor
begin
    var access = CreateAccDescMOPS(MemOp_STORE, privileged, nontemporal);
    access.(tagaccess, tagchecked) = (TRUE, FALSE);
    return access;
end;
