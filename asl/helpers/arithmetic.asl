// Integer arithmetic and the condition flags.

// The sum, and the flags N, Z, C and V that describe it.
func AddWithCarry{N}(x: bits(N), y: bits(N), carry_in: bit) => (bits(N), bits(4))
begin
    let wide = ('0' :: x) + ('0' :: y) + UInt(carry_in);
    let sum = wide[:N];
    // Only operands of one sign can overflow, and their sum then has the other.
    let overflow = (x[N-1] XOR sum[N-1]) AND (y[N-1] XOR sum[N-1]);
    return (sum, sum[N-1] :: BitOf(IsZero(sum)) :: wide[N] :: overflow);
end;

func BitOf(holds: boolean) => bit
begin
    return if holds then '1' else '0';
end;

func ConditionHolds(cond: bits(4)) => boolean
begin
    let flags = PSTATE;
    let higher = flags.[C, Z] == '10';
    let less = flags.N != flags.V;
    case cond of
        when '0000' => return flags.Z == '1';           // EQ
        when '0001' => return flags.Z == '0';           // NE
        when '0010' => return flags.C == '1';           // CS
        when '0011' => return flags.C == '0';           // CC
        when '0100' => return flags.N == '1';           // MI
        when '0101' => return flags.N == '0';           // PL
        when '0110' => return flags.V == '1';           // VS
        when '0111' => return flags.V == '0';           // VC
        when '1000' => return higher;                   // HI
        when '1001' => return !higher;                  // LS
        when '1010' => return !less;                    // GE
        when '1011' => return less;                     // LT
        when '1100' => return !less && flags.Z == '0';  // GT
        when '1101' => return less || flags.Z == '1';   // LE
        when '111x' => return TRUE;                     // AL and NV
    end;
end;

func IsZeroBit{N}(x: bits(N)) => bit
begin
    return BitOf(IsZero(x));
end;

// A shift right that rounds down, or with `round` to nearest, halves going up.
func RShr(value: integer, shift: integer, round: boolean) => integer
begin
    assert shift > 0;
    let last_bit_lost = UInt(value[shift - 1]);
    return (value >> shift) + (if round then last_bit_lost else 0);
end;
