// Descriptors for the loads and stores of vectors, predicates and ZA.

func CreateAccDescASIMD(memop: MemOp, nontemporal: boolean, tagchecked: boolean,
                        privileged: boolean) => AccessDescriptor
begin
    return PlainAccess(AccessType_ASIMD, memop, nontemporal, tagchecked);
end;

func CreateAccDescASIMD(memop: MemOp, nontemporal: boolean, tagchecked: boolean,
                        privileged: boolean, ispair: boolean) => AccessDescriptor
begin
    var access = PlainAccess(AccessType_ASIMD, memop, nontemporal, tagchecked);
    access.ispair = ispair;
    return access;
end;

func CreateAccDescASIMDAcqRel(memop: MemOp, tagchecked: boolean) => AccessDescriptor
begin
    var access = PlainAccess(AccessType_ASIMD, memop, FALSE, tagchecked);
    access.(acqpc, relsc) = (access.read, access.write);
    return access;
end;

func CreateAccDescSVE(memop: MemOp, nontemporal: boolean, contiguous: boolean, predicated: boolean,
                      tagchecked: boolean) => AccessDescriptor
begin
    var access = PlainAccess(AccessType_SVE, memop, nontemporal, tagchecked);
    access.(contiguous, predicated) = (contiguous, predicated);
    return access;
end;

func CreateAccDescSVE(memop: MemOp, nontemporal: boolean, contiguous: boolean, tagchecked: boolean) => AccessDescriptor
begin
    return CreateAccDescSVE(memop, nontemporal, contiguous, FALSE, tagchecked);
end;

// The page clears `first` once it has loaded the first active element.
func CreateAccDescSVEFF(contiguous: boolean, tagchecked: boolean) => AccessDescriptor
begin
    var access = CreateAccDescSVE(MemOp_LOAD, FALSE, contiguous, TRUE, tagchecked);
    access.(firstfault, first) = (TRUE, TRUE);
    return access;
end;

func CreateAccDescSVENF(contiguous: boolean, tagchecked: boolean) => AccessDescriptor
begin
    var access = CreateAccDescSVE(MemOp_LOAD, FALSE, contiguous, TRUE, tagchecked);
    access.nonfault = TRUE;
    return access;
end;

func CreateAccDescSME(memop: MemOp, nontemporal: boolean, contiguous: boolean, tagchecked: boolean) => AccessDescriptor
begin
    var access = PlainAccess(AccessType_SME, memop, nontemporal, tagchecked);
    access.contiguous = contiguous;
    return access;
end;
