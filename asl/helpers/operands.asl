// Shifted and extended registers, and the immediates that need expanding.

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

type ExtendType of enumeration {
    ExtendType_UXTB, ExtendType_UXTH, ExtendType_UXTW, ExtendType_UXTX,
    ExtendType_SXTB, ExtendType_SXTH, ExtendType_SXTW, ExtendType_SXTX
};

func DecodeRegExtend(option: bits(3)) => ExtendType
begin
    let signed = option[2] == '1';
    case 8 << UInt(option[1:0]) of
        when 8  => return if signed then ExtendType_SXTB else ExtendType_UXTB;
        when 16 => return if signed then ExtendType_SXTH else ExtendType_UXTH;
        when 32 => return if signed then ExtendType_SXTW else ExtendType_UXTW;
        when 64 => return if signed then ExtendType_SXTX else ExtendType_UXTX;
    end;
end;

func ExtendReg{N}(n: integer, kind: ExtendType, shift: integer) => bits(N)
begin
    let whole = X{N}(n);
    var value: integer;
    case kind of
        when ExtendType_UXTB => value = UInt(whole[:8]);
        when ExtendType_SXTB => value = SInt(whole[:8]);
        when ExtendType_UXTH => value = UInt(whole[:16]);
        when ExtendType_SXTH => value = SInt(whole[:16]);
        when ExtendType_UXTW => value = UInt(whole[:32]);
        when ExtendType_SXTW => value = SInt(whole[:32]);
        when ExtendType_UXTX, ExtendType_SXTX => value = UInt(whole);
    end;
    return (value << shift)[:N];
end;

// Both masks repeat one element, of the size that the leading ones of imms give. The first is a
// rotated run of ones. The second covers a bitfield up to its top bit, once that has been rotated.
func DecodeBitMasks{M}(immN: bit, imms: bits(6), immr: bits(6), immediate: boolean) => (bits(M), bits(M))
begin
    let size_log = HighestSetBit(immN :: NOT imms);
    if size_log < 1 then Undefined(); end;
    let size = 1 << size_log;
    let (top, rotation) = (UInt(imms[:size_log]), UInt(immr[:size_log]));
    // A logical immediate cannot be all ones.
    if immediate && top == size - 1 then Undefined(); end;
    let run = ROR(LowOnes{size}(top + 1), rotation);
    let field = LowOnes{size}(((top - rotation) MOD size) + 1);
    return (Replicate{M}(run), Replicate{M}(field));
end;

// The 64 bits for which the immediate of MOVI and its kin stands.
func AdvSIMDExpandImm(op: bit, cmode: bits(4), imm8: bits(8)) => bits(64)
begin
    case cmode :: op of
        when '0xxx x' => return Replicate{64}(LSL(ZeroExtend{32}(imm8), 8 * UInt(cmode[2:1])));
        when '10xx x' => return Replicate{64}(LSL(ZeroExtend{16}(imm8), 8 * UInt(cmode[1])));
        when '110x x' => return Replicate{64}(NOT LSL(NOT ZeroExtend{32}(imm8), 8 << UInt(cmode[0])));
        when '1110 0' => return Replicate{64}(imm8);
        when '1110 1' => return BitsToBytes(imm8);
        when '1111 0' => return Replicate{64}(VFPExpandImm{32}(imm8));
        when '1111 1' => return VFPExpandImm{64}(imm8);
    end;
end;

// A sign, an exponent from -3 to 4, and the first four bits of a fraction.
func VFPExpandImm{N: integer{16, 32, 64}}(imm8: bits(8)) => bits(N)
begin
    let exponent_bits = 3 * Log2(N) - 7;
    let biased = (1 << (exponent_bits - 1)) + SInt(imm8[6:4]);
    return imm8[7] :: biased[:exponent_bits] :: imm8[3:0] :: Zeros{(N - exponent_bits) - 5};
end;
