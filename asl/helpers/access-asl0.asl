// The shorter signatures of the ASL0 releases. They name no register, for which -1 stands.

AccessDescriptor CreateAccDescGPR(MemOp memop, boolean nontemporal, boolean privileged, boolean tagchecked)
    return CreateAccDescGPR(memop, nontemporal, privileged, tagchecked, -1);

AccessDescriptor CreateAccDescGPR(MemOp memop, boolean nontemporal, boolean privileged, boolean tagchecked,
                                  boolean ispair)
    return CreateAccDescGPR(memop, nontemporal, privileged, tagchecked, ispair, -1, -1);

AccessDescriptor CreateAccDescASIMD(MemOp memop, boolean nontemporal, boolean tagchecked)
    return CreateAccDescASIMD(memop, nontemporal, tagchecked, PSTATE.EL != EL0);

AccessDescriptor CreateAccDescAcqRel(MemOp memop, boolean tagchecked)
    return CreateAccDescAcqRel(memop, tagchecked, memop == MemOp_LOAD, -1);

AccessDescriptor CreateAccDescLOR(MemOp memop, boolean tagchecked)
    return CreateAccDescLOR(memop, tagchecked, memop == MemOp_LOAD, -1);

AccessDescriptor CreateAccDescLDAcqPC(boolean tagchecked)
    return CreateAccDescLDAcqPC(tagchecked, TRUE, -1);

AccessDescriptor CreateAccDescLDAcqPC(boolean tagchecked, boolean ispair)
    return CreateAccDescLDAcqPC(tagchecked, ispair, TRUE, -1, -1);

AccessDescriptor CreateAccDescExLDST(MemOp memop, boolean ordered, boolean tagchecked)
    return CreateAccDescExLDST(memop, ordered, tagchecked, PSTATE.EL != EL0);

AccessDescriptor CreateAccDescExLDST(MemOp memop, boolean ordered, boolean tagchecked, boolean privileged)
    return CreateAccDescExLDST(memop, ordered, tagchecked, privileged, -1);

AccessDescriptor CreateAccDescAtomicOp(MemAtomicOp op, boolean acquire, boolean release, boolean tagchecked)
    return CreateAccDescAtomicOp(op, acquire, release, tagchecked, PSTATE.EL != EL0);

AccessDescriptor CreateAccDescAtomicOp(MemAtomicOp op, boolean acquire, boolean release, boolean tagchecked,
                                       boolean privileged)
    return CreateAccDescAtomicOp(op, acquire, release, tagchecked, privileged, -1, -1);

AccessDescriptor CreateAccDescRCW(MemAtomicOp op, boolean soft, boolean acquire, boolean release, boolean tagchecked)
    return CreateAccDescRCW(op, soft, acquire, release, tagchecked, -1, -1);

AccessDescriptor CreateAccDescLS64(MemOp memop, boolean tagchecked)
    return CreateAccDescLS64(memop, FALSE, tagchecked);

AccessDescriptor CreateAccDescLDGSTG(MemOp memop)
    return CreateAccDescLDGSTG(memop, FALSE);

AccessDescriptor CreateAccDescLDGSTG(MemOp memop, boolean stzgm)
    return CreateAccDescLDGSTG(memop, stzgm, -1);

// The address went to AArch64.Abort instead, and the platform does not read it from the record.
FaultRecord AlignmentFault(AccessDescriptor accdesc)
    FaultRecord fault;
    return fault;

// An earlier name of AddressAdd.
bits(64) GenerateAddress(bits(64) base, bits(64) offset, AccessDescriptor accdesc)
    return AddressAdd(base, offset, accdesc);

bits(64) GenerateAddress(bits(64) base, integer offset, AccessDescriptor accdesc)
    return AddressAdd(base, offset, accdesc);
