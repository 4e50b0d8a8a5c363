// The CPY and SET instructions. The prologue and epilogue move nothing, and the main instruction moves it all.

func CheckMOPSEnabled() begin pass; end;

func MaxBlockSizeCopiedBytes() => integer begin return 64; end;

// The size of the next block. Option A counts what is left up from below zero.
func NextBlock(left: integer) => integer
begin
    if Abs(left) > 2 ^ 20 then NotModelled("a copy or set of more than 1 MiB (" ++ Abs(left) ++ " bytes)"); end;
    return Min(Abs(left), MaxBlockSizeCopiedBytes());
end;

// Under option A a count above zero means backwards, and CPYF, whose bit 26 is clear, cannot go that way.
func IsImpossibleCopy(left: integer) => boolean
begin
    return left > 0 && ThisInstr()[26] == '0' && CPYFOptionA();
end;

func MemCpyParametersIllformedM(copy: CPYParams) => boolean begin return IsImpossibleCopy(copy.cpysize); end;

func CPYOptionA() => boolean begin return ConstrainUnpredictableBool(Unpredictable_MOPSOPTIONA); end;
func CPYFOptionA() => boolean begin return CPYOptionA(); end;
func SETGOptionA() => boolean begin return CPYOptionA(); end;
func SETOptionA() => boolean begin return CPYOptionA(); end;

// With nothing left to do, the flags are not checked against the option.
func MemCpyZeroSizeCheck() => boolean begin return FALSE; end;
func MemSetZeroSizeCheck() => boolean begin return FALSE; end;
func MemStageCpyZeroSizeCheck() => boolean begin return FALSE; end;
func MemStageSetZeroSizeCheck() => boolean begin return FALSE; end;

func CPYPreSizeChoice(copy: CPYParams) => integer begin return 0; end;
func CPYPostSizeChoice(copy: CPYParams) => integer begin return 0; end;
func SETPreSizeChoice(fill: SETParams) => integer begin return 0; end;
func SETPostSizeChoice(fill: SETParams) => integer begin return 0; end;

func CPYSizeChoice(copy: CPYParams) => integer begin return NextBlock(copy.stagecpysize); end;

func SETSizeChoice(fill: SETParams, multiple: integer) => integer begin return NextBlock(fill.stagesetsize); end;

// Nothing faults, so each block is moved whole and the descriptions of a fault stay blank.
func MemCpyBytes(destination: bits(64), source: bits(64), forward: boolean, bytes: integer,
                 reading: AccessDescriptor, writing: AccessDescriptor)
    => (integer, boolean, AddressDescriptor, PhysMemRetStatus)
begin
    MemoryBytes{8 * bytes}(destination, writing) = MemoryBytes{8 * bytes}(source, reading);
    var place: AddressDescriptor;
    var status: PhysMemRetStatus;
    return (bytes, FALSE, place, status);
end;

func MemSetBytes(destination: bits(64), byte: bits(8), bytes: integer, accdesc: AccessDescriptor)
    => (integer, AddressDescriptor, PhysMemRetStatus)
begin
    MemoryBytes{8 * bytes}(destination, accdesc) = Replicate{8 * bytes}(byte);
    var place: AddressDescriptor;
    var status: PhysMemRetStatus;
    return (bytes, place, status);
end;

func MemSetTags(destination: bits(64), tag: bits(4), bytes: integer, accdesc: AccessDescriptor)
    => (integer, AddressDescriptor, PhysMemRetStatus)
begin
    var place: AddressDescriptor;
    var status: PhysMemRetStatus;
    return (bytes DIV 16, place, status);
end;

func HandleExternalAbort(status: PhysMemRetStatus, writing: boolean, place: AddressDescriptor, bytes: integer,
                         accdesc: AccessDescriptor)
begin
    NotModelled("an external abort");
end;

func OutOfSequence()
begin
    RaiseTrap("the registers and flags are not as the instruction before this one leaves them",
              "run the prologue, main and epilogue instructions in turn");
end;

func MismatchedMemCpyException(copy: CPYParams, options: bits(4), format: bits(2)) begin OutOfSequence(); end;
func MismatchedMemSetException(fill: SETParams, options: bits(2), format: bits(2)) begin OutOfSequence(); end;
