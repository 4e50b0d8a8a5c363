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

// A counter stands for a predicate over four vectors, of which this gives the first `width` bits.
// Its lowest set bit marks the element size, the bits above that count the active elements, and
// bit 15 makes those the inactive ones.
func CounterToPredicate{width}(counter: bits(16)) => bits(width)
begin
    if counter[3:0] == '0000' then return Zeros{width}; end;
    let marker = LowestSetBit(counter);
    let count = UInt(counter[FloorLog2(CurrentVL()) - 1 : marker + 1]);
    let counted = NOT LSL(Ones{width}, count << marker);
    let active = if counter[15] == '1' then NOT counted else counted;
    return active AND AllActive{width}(8 << marker);
end;
