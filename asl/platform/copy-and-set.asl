// The CPY and SET instructions. Unless MOPSBYTES is chosen, the main instruction moves it all.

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

func MemCpyParametersIllformedE(copy: CPYParams) => boolean begin return FALSE; end;
func MemSetParametersIllformedM(fill: SETParams) => boolean begin return FALSE; end;
func MemSetParametersIllformedE(fill: SETParams) => boolean begin return FALSE; end;

func CPYOptionA() => boolean begin return ConstrainUnpredictableBool(Unpredictable_MOPSOPTIONA); end;
func CPYFOptionA() => boolean begin return CPYOptionA(); end;
func SETGOptionA() => boolean begin return CPYOptionA(); end;
func SETOptionA() => boolean begin return CPYOptionA(); end;

// Whether the flags are checked against the option when there is nothing to do at all, or in this stage.
func MemCpyZeroSizeCheck() => boolean begin return ConstrainUnpredictableBool(Unpredictable_MOPSZEROCHECK); end;
func MemSetZeroSizeCheck() => boolean begin return MemCpyZeroSizeCheck(); end;
func MemStageCpyZeroSizeCheck() => boolean begin return ConstrainUnpredictableBool(Unpredictable_MOPSSTAGEZEROCHECK); end;
func MemStageSetZeroSizeCheck() => boolean begin return MemStageCpyZeroSizeCheck(); end;

// What this stage moves of what is left, with the same sign: at most MOPSBYTES, in whole units.
func StageShare(left: integer, stage: MOPSStage, unit: integer) => integer
begin
    let most = ChosenAmount(Unpredictable_MOPSBYTES);
    if most < 0 then return if stage == MOPSStage_Main then left else 0; end;
    let share = if most >= Abs(left) then Abs(left) else most - most MOD unit;
    return if left < 0 then -share else share;
end;

func EpilogueShare(left: integer, stage: MOPSStage, unit: integer) => integer
begin
    let share = StageShare(left, stage, unit);
    return if stage == MOPSStage_Main then left - share else share;
end;

func SetUnit(fill: SETParams) => integer begin return if fill.is_setg then 16 else 1; end;

func CPYPreSizeChoice(copy: CPYParams) => integer begin return StageShare(copy.cpysize, copy.stage, 1); end;
func CPYPostSizeChoice(copy: CPYParams) => integer begin return EpilogueShare(copy.cpysize, copy.stage, 1); end;
func SETPreSizeChoice(fill: SETParams) => integer begin return StageShare(fill.setsize, fill.stage, SetUnit(fill)); end;
func SETPostSizeChoice(fill: SETParams) => integer begin return EpilogueShare(fill.setsize, fill.stage, SetUnit(fill)); end;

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
    Caveat("tags");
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
