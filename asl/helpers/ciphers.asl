// The steps of AES (FIPS 197) and the S-box of SM4, from their algebraic definitions.
// The AES state is four columns of four bytes: byte 4c + r is row r of column c.

constant AES_MODULUS: bits(8) = 0x1b[:8];

func AESSubBytes(state: bits(128)) => bits(128)
begin
    var substituted = state;
    for i = 0 to 15 do
        let inverse = ByteInverse(state[i *: 8], AES_MODULUS);
        substituted[i *: 8] = CyclicProduct(0x1f[:8], inverse) XOR 0x63[:8];
    end;
    return substituted;
end;

func AESInvSubBytes(state: bits(128)) => bits(128)
begin
    var substituted = state;
    for i = 0 to 15 do
        let inverse = CyclicProduct(0x4a[:8], state[i *: 8] XOR 0x63[:8]);
        substituted[i *: 8] = ByteInverse(inverse, AES_MODULUS);
    end;
    return substituted;
end;

func AESShiftRows(state: bits(128)) => bits(128)
begin
    return AESRotateRows(state, 1);
end;

func AESInvShiftRows(state: bits(128)) => bits(128)
begin
    return AESRotateRows(state, 3);
end;

// Row r moves left by r * step columns.
func AESRotateRows(state: bits(128), step: integer) => bits(128)
begin
    var rotated = Zeros{128};
    for row = 0 to 3 do
        let bytes_of_row = Replicate{128}(LSL(0xff[:32], 8 * row));
        rotated = rotated OR ROR(state AND bytes_of_row, 32 * row * step);
    end;
    return rotated;
end;

func AESMixColumns(state: bits(128)) => bits(128)
begin
    return AESMultiplyColumns(state, 0x1132[:16]);
end;

func AESInvMixColumns(state: bits(128)) => bits(128)
begin
    return AESMultiplyColumns(state, 0x9dbe[:16]);
end;

// Each byte becomes a weighted sum of its column. Nibble k of `weights` is for the byte k rows further down.
func AESMultiplyColumns(state: bits(128), weights: bits(16)) => bits(128)
begin
    var mixed = state;
    for i = 0 to 15 do
        let column = ROR(state[(i DIVRM 4) *: 32], 8 * i);
        var sum = Zeros{12};
        for k = 0 to 3 do sum = sum XOR PolynomialMult(weights[k *: 4], column[k *: 8]); end;
        mixed[i *: 8] = PolynomialRemainder(sum, AES_MODULUS);
    end;
    return mixed;
end;

// SM4's: an inversion between two uses of one affine map.
func Sbox(x: bits(8)) => bits(8)
begin
    let (factor, offset) = (0xcb[:8], 0xd3[:8]);
    let inverse = ByteInverse(CyclicProduct(factor, x) XOR offset, 0xf5[:8]);
    return CyclicProduct(factor, inverse) XOR offset;
end;
