// Polynomials over GF(2), in which bit i is the coefficient of x^i, and the byte fields built on them.

func PolynomialMult{M, N}(a: bits(M), b: bits(N)) => bits(M + N)
begin
    var product = Zeros{M + N};
    for i = 0 to M - 1 do
        if a[i] == '1' then product[i +: N] = product[i +: N] XOR b; end;
    end;
    return product;
end;

// The remainder on division by x^M + low_terms.
func PolynomialRemainder{N, M}(dividend: bits(N), low_terms: bits(M)) => bits(M)
begin
    var remainder = dividend[(N - M) +: M];
    for i = (N - M) - 1 downto 0 do
        let shifted = remainder[:M - 1] :: dividend[i];
        remainder = if remainder[M - 1] == '1' then shifted XOR low_terms else shifted;
    end;
    return remainder;
end;

func Poly32Mod2{N}(dividend: bits(N), low_terms: bits(32)) => bits(32)
begin
    return PolynomialRemainder(dividend, low_terms);
end;

// The product modulo x^8 + 1, which is how the S-boxes mix the bits of a byte.
func CyclicProduct(a: bits(8), b: bits(8)) => bits(8)
begin
    let product = PolynomialMult(a, b);
    return product[15:8] XOR product[7:0];
end;

// The inverse of a byte modulo x^8 + low_terms, by Euclid's algorithm, with zero for zero.
func ByteInverse(x: bits(8), low_terms: bits(8)) => bits(8)
begin
    if IsZero(x) then return x; end;
    // Each remainder is always x times its factor.
    var (remainder, factor) = ('0' :: x, 1[:8]);
    var (divisor, divisor_factor) = ('1' :: low_terms, 0[:8]);
    while UInt(remainder) != 1 looplimit 16 do
        let shift = HighestSetBit(remainder) - HighestSetBit(divisor);
        if shift < 0 then
            (remainder, factor, divisor, divisor_factor) = (divisor, divisor_factor, remainder, factor);
        end;
        remainder = remainder XOR LSL(divisor, Abs(shift));
        factor = factor XOR LSL(divisor_factor, Abs(shift));
    end;
    return factor;
end;
