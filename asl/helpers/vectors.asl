// Operations on whole vectors and their elements.

type ESize of integer{8, 16, 32, 64, 128};

type VecLen of integer{128, 256, 512, 1024, 2048};

type PredLen of integer{16, 32, 64, 128, 256};

// Part 0 is the bottom of V, and part 1 lies just above it. A write to part 1 keeps part 0.
accessor Vpart{width}(n: integer, part: integer) <=> value: bits(width)
begin
    getter return V{128}(n)[part *: width]; end;
    setter V{(part + 1) * width}(n) = value :: V{128}(n)[:part * width]; end;
end;

type ReduceOp of enumeration {
    ReduceOp_ADD, ReduceOp_FADD, ReduceOp_FMAX, ReduceOp_FMAXNUM, ReduceOp_FMIN, ReduceOp_FMINNUM
};

func IntReduce{esize, N}(op: ReduceOp, vector: bits(N)) => bits(esize)
begin
    assert op == ReduceOp_ADD;
    var sum = Zeros{esize};
    for e = 0 to (N DIV esize) - 1 do sum = sum + vector[e *: esize]; end;
    return sum;
end;

// Adds to a 2x2 matrix of words the product of two rows of eight bytes and two columns of eight bytes.
func MatMulAdd(addend: bits(128), rows: bits(128), columns: bits(128),
               rows_unsigned: boolean, columns_unsigned: boolean) => bits(128)
begin
    var sums = addend;
    for cell = 0 to 3 do
        let (row, column) = (rows[(cell DIVRM 2) *: 64], columns[(cell MOD 2) *: 64]);
        for k = 0 to 7 do
            let product = Int(row[k *: 8], rows_unsigned) * Int(column[k *: 8], columns_unsigned);
            sums[cell *: 32] = sums[cell *: 32] + product;
        end;
    end;
    return sums;
end;

// Both estimates take a fraction below 1 and give 1.8 fixed point in the top nine bits. Each is
// the nearest such value to the true result at the middle of the interval that holds the operand.

// The intervals are 1/512 wide, from 1/2 up.
func UnsignedRecipEstimate{N}(fraction: bits(N)) => bits(N)
begin
    if fraction[N - 1] == '0' then return Ones{N}; end;
    let middle = Real(UInt(fraction[N - 1 : N - 9] :: '1')) / 1024.0;
    return RoundDown(256.0 / middle + 0.5)[:9] :: Zeros{N - 9};
end;

// The intervals are 1/512 wide from 1/4 up, and twice that from 1/2 up.
func UnsignedRSqrtEstimate{N}(fraction: bits(N)) => bits(N)
begin
    if fraction[N - 1 : N - 2] == '00' then return Ones{N}; end;
    let top = fraction[N - 1 : N - 9];
    let middle = Real(UInt(if top[8] == '1' then top[8:1] :: '10' else top :: '1')) / 1024.0;
    return RoundDown(256.0 * SqrtRounded(1.0 / middle, 16) + 0.5)[:9] :: Zeros{N - 9};
end;
