// Descriptors for the loads and stores of general registers. Register numbers serve only to report
// a fault to a higher level, and privilege only to translate an address, so neither is kept.

func CreateAccDescGPR(memop: MemOp, nontemporal: boolean, privileged: boolean, tagchecked: boolean,
                      ispair: boolean, t: integer, t2: integer) => AccessDescriptor
begin
    var access = PlainAccess(AccessType_GPR, memop, nontemporal, tagchecked);
    access.ispair = ispair;
    return access;
end;

func CreateAccDescGPR(memop: MemOp, nontemporal: boolean, privileged: boolean, tagchecked: boolean,
                      t: integer) => AccessDescriptor
begin
    return PlainAccess(AccessType_GPR, memop, nontemporal, tagchecked);
end;

func OrderedAccess(memop: MemOp, tagchecked: boolean, ispair: boolean,
                   acquire: boolean, release: boolean) => AccessDescriptor
begin
    var access = PlainAccess(AccessType_GPR, memop, FALSE, tagchecked);
    access.(ispair, acqsc, relsc) = (ispair, acquire, release);
    return access;
end;

func CreateAccDescAcqRel(memop: MemOp, tagchecked: boolean, ispair: boolean, acquire: boolean,
                         t: integer, t2: integer) => AccessDescriptor
begin
    return OrderedAccess(memop, tagchecked, ispair, acquire, memop == MemOp_STORE);
end;

func CreateAccDescAcqRel(memop: MemOp, tagchecked: boolean, acquire: boolean, t: integer) => AccessDescriptor
begin
    return CreateAccDescAcqRel(memop, tagchecked, FALSE, acquire, t, t);
end;

func CreateAccDescLOR(memop: MemOp, tagchecked: boolean, acquire: boolean, t: integer) => AccessDescriptor
begin
    var access = CreateAccDescAcqRel(memop, tagchecked, acquire, t);
    access.limitedordered = TRUE;
    return access;
end;

func CreateAccDescLDAcqPC(tagchecked: boolean, ispair: boolean, acquire: boolean,
                          t: integer, t2: integer) => AccessDescriptor
begin
    var access = PlainAccess(AccessType_GPR, MemOp_LOAD, FALSE, tagchecked);
    access.(ispair, acqpc) = (ispair, acquire);
    return access;
end;

func CreateAccDescLDAcqPC(tagchecked: boolean, acquire: boolean, t: integer) => AccessDescriptor
begin
    return CreateAccDescLDAcqPC(tagchecked, FALSE, acquire, t, t);
end;

func CreateAccDescExLDST(memop: MemOp, ordered: boolean, tagchecked: boolean, privileged: boolean,
                         ispair: boolean, t: integer, t2: integer) => AccessDescriptor
begin
    let load = memop == MemOp_LOAD;
    var access = OrderedAccess(memop, tagchecked, ispair, ordered && load, ordered && !load);
    access.exclusive = TRUE;
    return access;
end;

func CreateAccDescExLDST(memop: MemOp, ordered: boolean, tagchecked: boolean, privileged: boolean,
                         t: integer) => AccessDescriptor
begin
    return CreateAccDescExLDST(memop, ordered, tagchecked, privileged, FALSE, t, t);
end;

func CreateAccDescAtomicOp(op: MemAtomicOp, acquire: boolean, release: boolean, tagchecked: boolean,
                           privileged: boolean, t: integer, s: integer) => AccessDescriptor
begin
    var access = OrderedAccess(MemOp_LOAD, tagchecked, FALSE, acquire, release);
    access.(write, atomicop, modop) = (TRUE, TRUE, op);
    return access;
end;

func CreateAccDescAtomicOp(op: MemAtomicOp, acquire: boolean, release: boolean, tagchecked: boolean,
                           privileged: boolean, t: integer, t2: integer, s: integer, s2: integer) => AccessDescriptor
begin
    return CreateAccDescAtomicOp(op, acquire, release, tagchecked, privileged, t, s);
end;

func CreateAccDescRCW(op: MemAtomicOp, soft: boolean, acquire: boolean, release: boolean, tagchecked: boolean,
                      t: integer, s: integer) => AccessDescriptor
begin
    var access = CreateAccDescAtomicOp(op, acquire, release, tagchecked, FALSE, t, s);
    access.(rcw, rcws) = (TRUE, soft);
    return access;
end;

func CreateAccDescRCW(op: MemAtomicOp, soft: boolean, acquire: boolean, release: boolean, tagchecked: boolean,
                      t: integer, t2: integer, s: integer, s2: integer) => AccessDescriptor
begin
    return CreateAccDescRCW(op, soft, acquire, release, tagchecked, t, s);
end;

func CreateAccDescLS64(memop: MemOp, withstatus: boolean, tagchecked: boolean) => AccessDescriptor
begin
    var access = PlainAccess(AccessType_GPR, memop, FALSE, tagchecked);
    access.(ls64, withstatus) = (TRUE, withstatus);
    return access;
end;

func CreateAccDescMOPS(memop: MemOp, privileged: boolean, nontemporal: boolean) => AccessDescriptor
begin
    var access = PlainAccess(AccessType_GPR, memop, nontemporal, TRUE);
    access.mops = TRUE;
    return access;
end;
