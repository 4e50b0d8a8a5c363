// What a page's decode calls.

type DecodeType of enumeration { Decode_UNDEF, Decode_NOP, Decode_OK };

func EndOfDecode(reason: DecodeType)
begin
    if reason == Decode_UNDEF then Undefined(); end;
    if reason == Decode_NOP then EndOfInstruction(); end;
end;

// Any name that begins Unpredictable_ is a label too.
type Unpredictable of enumeration { Unpredictable_CHECKSPNONEACTIVE };

type Constraint of enumeration {
    Constraint_NONE, Constraint_UNKNOWN, Constraint_UNDEF, Constraint_NOP, Constraint_WBSUPPRESS,
    Constraint_TRUE, Constraint_FALSE
};
