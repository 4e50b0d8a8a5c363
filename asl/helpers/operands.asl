// The shifted, extended and bitmask operands of the integer instructions.

type ShiftType of enumeration { ShiftType_LSL, ShiftType_LSR, ShiftType_ASR, ShiftType_ROR };

func DecodeShift(shift: bits(2)) => ShiftType
begin
    if shift[1] == '0' then return if shift[0] == '0' then ShiftType_LSL else ShiftType_LSR; end;
    return if shift[0] == '0' then ShiftType_ASR else ShiftType_ROR;
end;

func ShiftReg{N}(n: integer, kind: ShiftType, amount: integer) => bits(N)
begin
    case kind of
        when ShiftType_LSL => return LSL(X{N}(n), amount);
        when ShiftType_LSR => return LSR(X{N}(n), amount);
        when ShiftType_ASR => return ASR(X{N}(n), amount);
        when ShiftType_ROR => return ROR(X{N}(n), amount);
    end;
end;
