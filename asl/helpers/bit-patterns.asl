// Moving bits about within a value.

// The low `count` bits set, or all of them if there are fewer.
func LowOnes{N}(count: integer) => bits(N)
begin
    return NOT LSL(Ones{N}, count);
end;

// Reverses the order of the pieces of `size` bits.
func Reverse{N}(x: bits(N), size: integer) => bits(N)
begin
    var reversed = Zeros{N};
    for piece = 1 to N DIV size do
        reversed[(N - piece * size) +: size] = x[(piece - 1) *: size];
    end;
    return reversed;
end;

func BitReverse{N}(x: bits(N)) => bits(N)
begin
    return Reverse(x, 1);
end;

func BigEndianReverse{N}(x: bits(N)) => bits(N)
begin
    return Reverse(x, 8);
end;

// Each bit becomes a byte of zeros or of ones.
func BitsToBytes{N}(x: bits(N)) => bits(8 * N)
begin
    var bytes = Zeros{8 * N};
    for i = 0 to N - 1 do bytes[i *: 8] = Replicate{8}(x[i]); end;
    return bytes;
end;

// Gathers the bits that the mask selects at the bottom.
func BitExtract{N}(x: bits(N), mask: bits(N)) => bits(N)
begin
    var gathered = Zeros{N};
    for i = N - 1 downto 0 do
        if mask[i] == '1' then gathered = gathered[:N - 1] :: x[i]; end;
    end;
    return gathered;
end;

// Scatters the bits at the bottom to the places that the mask selects.
func BitDeposit{N}(x: bits(N), mask: bits(N)) => bits(N)
begin
    var scattered = mask;
    for i = 0 to N - 1 do
        if mask[i] == '1' then scattered[i] = x[BitCount(mask[:i])]; end;
    end;
    return scattered;
end;

// The selected bits at the bottom, and the others above them.
func BitGroup{N}(x: bits(N), mask: bits(N)) => bits(N)
begin
    return LSL(BitExtract(x, NOT mask), BitCount(mask)) OR BitExtract(x, mask);
end;
