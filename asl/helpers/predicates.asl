// Predicates. An element of `esize` bits owns esize/8 bits of a predicate, and its lowest decides.

func ActivePredicateElement{N}(mask: bits(N), e: integer, esize: integer) => boolean
begin
    return mask[e * (esize DIV 8)] == '1';
end;

func AnyActiveElement{N}(mask: bits(N), esize: integer) => boolean
begin
    return !IsZero(mask AND AllActive{N}(esize));
end;

func AllActive{N}(esize: integer) => bits(N)
begin
    return Replicate{N}(ZeroExtend{esize DIV 8}('1'));
end;

// N, Z, C and V, from whether the first element, any element and the last element are true.
func PredicateFlags(first: boolean, some: boolean, last: boolean) => bits(4)
begin
    return BitOf(first) :: BitOf(!some) :: BitOf(!last) :: '0';
end;

func PredicateElement{N}(predicate: bits(N), e: integer, esize: integer) => bit
begin
    return predicate[e * (esize DIV 8)];
end;

// -1 if none is active.
func LastActiveElement{N}(mask: bits(N), esize: integer) => integer
begin
    return HighestSetBit(mask AND AllActive{N}(esize)) DIVRM (esize DIV 8);
end;

// The element of `predicate` at the first place that is active in `mask`, or 0 if there is none.
func FirstActive{N}(mask: bits(N), predicate: bits(N), esize: integer) => bit
begin
    let place = LowestSetBit(mask AND AllActive{N}(esize));
    return if place < N then predicate[place] else '0';
end;

func LastActive{N}(mask: bits(N), predicate: bits(N), esize: integer) => bit
begin
    let e = LastActiveElement(mask, esize);
    return if e >= 0 then PredicateElement(predicate, e, esize) else '0';
end;

func PredTest{N}(mask: bits(N), predicate: bits(N), esize: integer) => bits(4)
begin
    let first = FirstActive(mask, predicate, esize) == '1';
    let last = LastActive(mask, predicate, esize) == '1';
    return PredicateFlags(first, AnyActiveElement(mask AND predicate, esize), last);
end;

// How many elements a pattern names. One that is unnamed, or asks for more than there are, gives none.
func DecodePredCount(code: bits(5), esize: integer) => integer
begin
    let (available, number) = (CurrentVL() DIV esize, UInt(code));
    var wanted = 0;
    case number of
        when 0     => wanted = FloorPow2(available);         // POW2
        when 1..8  => wanted = number;                       // VL1 to VL8
        when 9..13 => wanted = 16 << (number - 9);           // VL16 to VL256
        when 29    => wanted = AlignDownSize(available, 4);  // MUL4
        when 30    => wanted = AlignDownSize(available, 3);  // MUL3
        when 31    => wanted = available;                    // ALL
        otherwise  => pass;
    end;
    return if wanted <= available then wanted else 0;
end;
