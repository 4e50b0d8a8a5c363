// The functions of SHA-1 and SHA-2 (FIPS 180-4).

func SHAchoose{N}(selector: bits(N), if_set: bits(N), if_clear: bits(N)) => bits(N)
begin
    return (selector AND if_set) OR (NOT selector AND if_clear);
end;

// Where the first two differ, the third decides.
func SHAmajority{N}(a: bits(N), b: bits(N), c: bits(N)) => bits(N)
begin
    return SHAchoose(a XOR b, c, a);
end;

func SHAparity{N}(a: bits(N), b: bits(N), c: bits(N)) => bits(N)
begin
    return a XOR b XOR c;
end;

// Four rounds of SHA-256 on the working variables a to h, of which this gives the first or last four.
// Each word of `schedule` already has its round constant added.
func SHA256hash(abcd: bits(128), efgh: bits(128), schedule: bits(128), first_half: boolean) => bits(128)
begin
    var (a, b, c, d) = (abcd[0 *: 32], abcd[1 *: 32], abcd[2 *: 32], abcd[3 *: 32]);
    var (e, f, g, h) = (efgh[0 *: 32], efgh[1 *: 32], efgh[2 *: 32], efgh[3 *: 32]);
    for round = 0 to 3 do
        let t1 = h + SHAparity(ROR(e, 6), ROR(e, 11), ROR(e, 25)) + SHAchoose(e, f, g) + schedule[round *: 32];
        let t2 = SHAparity(ROR(a, 2), ROR(a, 13), ROR(a, 22)) + SHAmajority(a, b, c);
        (a, b, c, d, e, f, g, h) = (t1 + t2, a, b, c, d + t1, e, f, g);
    end;
    return if first_half then d :: c :: b :: a else h :: g :: f :: e;
end;
