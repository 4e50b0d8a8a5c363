// What the architecture leaves to the implementation.

// Any name that begins FEAT_ is a label too.
type Feature of enumeration { FEAT_AA64 };

// The profile answers: --arch, --cpu and --no-feature.
func IsFeatureImplemented(feature: Feature) => boolean
begin
    pragma primitive;
end;

// The answers are those of --choose, or the defaults in src/machine/choices.ts.
func ConstrainUnpredictable(which: Unpredictable) => Constraint
begin
    pragma primitive;
end;

func ChosenTrue(which: Unpredictable) => boolean
begin
    pragma primitive "ConstrainUnpredictableBool";
end;

// A whole number, or -1 if the platform is left to do as it usually does.
func ChosenAmount(which: Unpredictable) => integer
begin
    pragma primitive;
end;

// Pointer checks are off, so whether an increment has one is no choice at all.
func ConstrainUnpredictableBool(which: Unpredictable) => boolean
begin
    return which != Unpredictable_CPACHECK && ChosenTrue(which);
end;

func ChecksStackAlignment() => boolean
begin
    pragma primitive;
end;

func ImpDefBool(question: string) => boolean
begin
    case question of
        when "No tag checking of SIMD&FP loads and stores in Streaming SVE mode" => return FALSE;
        when "No tag checking of SME LDR & STR instructions" => return FALSE;
        when "Support trapping of floating-point exceptions" => return ChosenTrue(Unpredictable_FPTRAPS);
        when "CPY in the forward direction" => return ChosenTrue(Unpredictable_MOPSFORWARD);
        otherwise => NotModelled("the IMPLEMENTATION DEFINED choice \"" ++ question ++ "\"");
    end;
end;

func ImpDefInt(question: string) => integer
begin
    NotModelled("the IMPLEMENTATION DEFINED number \"" ++ question ++ "\"");
end;
