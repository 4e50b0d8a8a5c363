// What the architecture leaves to the implementation.

// Any name that begins FEAT_ is a label too.
type Feature of enumeration { FEAT_AA64 };

// TRUE unless --no-feature says otherwise.
func IsFeatureImplemented(feature: Feature) => boolean
begin
    pragma primitive;
end;

// The answers are those of --choose, or the defaults in src/machine/choices.ts.
func ConstrainUnpredictable(which: Unpredictable) => Constraint
begin
    pragma primitive;
end;

func ConstrainUnpredictableBool(which: Unpredictable) => boolean
begin
    pragma primitive;
end;

func ChecksStackAlignment() => boolean
begin
    pragma primitive;
end;

func ImpDefBool(question: string) => boolean
begin
    case question of
        when "No tag checking of SIMD&FP loads and stores in Streaming SVE mode" => return FALSE;
        otherwise => NotModelled("the IMPLEMENTATION DEFINED choice \"" ++ question ++ "\"");
    end;
end;
