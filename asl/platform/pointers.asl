// Pointer authentication and memory tags are implemented but switched off, as the system control registers
// allow. The instructions run, and do what the architecture then says.

// With its key switched off, signing or authenticating leaves a pointer as it is.
func Unsigned(pointer: bits(64)) => bits(64)
begin
    Caveat("keys");
    return pointer;
end;

func AddPACIA(pointer: bits(64), salt: bits(64)) => bits(64) begin return Unsigned(pointer); end;
func AddPACIB(pointer: bits(64), salt: bits(64)) => bits(64) begin return Unsigned(pointer); end;
func AddPACDA(pointer: bits(64), salt: bits(64)) => bits(64) begin return Unsigned(pointer); end;
func AddPACDB(pointer: bits(64), salt: bits(64)) => bits(64) begin return Unsigned(pointer); end;
func AddPACIA2(pointer: bits(64), salt: bits(64), salt2: bits(64)) => bits(64) begin return Unsigned(pointer); end;
func AddPACIB2(pointer: bits(64), salt: bits(64), salt2: bits(64)) => bits(64) begin return Unsigned(pointer); end;
func AuthIA(pointer: bits(64), salt: bits(64), combined: boolean) => bits(64) begin return Unsigned(pointer); end;
func AuthIB(pointer: bits(64), salt: bits(64), combined: boolean) => bits(64) begin return Unsigned(pointer); end;
func AuthDA(pointer: bits(64), salt: bits(64), combined: boolean) => bits(64) begin return Unsigned(pointer); end;
func AuthDB(pointer: bits(64), salt: bits(64), combined: boolean) => bits(64) begin return Unsigned(pointer); end;

func AuthIA2(pointer: bits(64), salt: bits(64), salt2: bits(64), combined: boolean) => bits(64)
begin
    return Unsigned(pointer);
end;

func AuthIB2(pointer: bits(64), salt: bits(64), salt2: bits(64), combined: boolean) => bits(64)
begin
    return Unsigned(pointer);
end;

func IsPACMEnabled() => boolean begin return FALSE; end;

// These two have no switch, and their results hang on registers of EL1.
func AddPACGA(value: bits(64), salt: bits(64)) => bits(64)
begin
    NeedsLinux("the generic authentication key, APGAKey_EL1,");
end;

func Strip(pointer: bits(64), data: boolean) => bits(64)
begin
    NeedsLinux("the place of a pointer's authentication code, which TCR_EL1 sets,");
end;

// With tags switched off, every tag that is made or loaded is zero, and a stored one is dropped.
func NoTag() => bits(4)
begin
    Caveat("tags");
    return '0000';
end;

func AArch64_AllocationTagAccessIsEnabled(el: bits(2)) => boolean
begin
    Caveat("tags");
    return FALSE;
end;

func AArch64_ChooseTagOrZero(exclude: bits(16)) => bits(4) begin return NoTag(); end;

func AArch64_ChooseNonExcludedTagOrZero(tag: bits(4), offset: bits(4), exclude: bits(16)) => bits(4)
begin
    return NoTag();
end;

// Pages read this before they ask whether tags are on. It has no bearing on their result.
type TagControl of bits(17) { [16] RRND, [15:0] Exclude };
func GCR_EL1() => TagControl begin return Zeros{17}; end;

accessor AArch64_MemTag(address: bits(64), accdesc: AccessDescriptor) <=> tag: bits(4)
begin
    getter return NoTag(); end;
    setter
        CheckAligned(address, 16);
        Caveat("tags");
    end;
end;
