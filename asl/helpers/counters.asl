// Predicate-as-counter: 16 bits that stand for a predicate over four vectors.
//
//     bit 15    invert: the counted elements are the inactive ones
//     ...       ignored from bit log2(VL) up
//     count     how many elements, from the first
//     marker    the lowest set bit: at bit k, it means elements of 2^k bytes

// The first `width` bits of the predicate that a counter stands for. A predicate has a bit for each byte.
func CounterToPredicate{width}(counter: bits(16)) => bits(width)
begin
    // With no marker nothing is active, whatever bit 15 says.
    if counter[3:0] == '0000' then return Zeros{width}; end;
    let marker = LowestSetBit(counter);
    let element_bytes = 1 << marker;
    let count = UInt(counter[FloorLog2(CurrentVL()) - 1 : marker + 1]);
    let counted_bytes = LowOnes{width}(count * element_bytes);
    let active_bytes = if counter[15] == '1' then NOT counted_bytes else counted_bytes;
    // An active element sets only the bit of its first byte.
    return active_bytes AND AllActive{width}(8 * element_bytes);
end;

// The counter for `active` of `elements` elements: the first so many, or the last if `from_end`.
func EncodePredCount{width}(esize: integer, elements: integer, active: integer, from_end: boolean) => bits(width)
begin
    assert 0 <= active && active <= elements;
    if active == 0 then return Zeros{width}; end;
    // A run that reaches the last element is written as the inactive ones before it.
    let invert = from_end || active == elements;
    let count = if invert then elements - active else active;
    let count_and_marker = (2 * count + 1) * (esize DIV 8);
    return ZeroExtend{width}(BitOf(invert) :: count_and_marker[14:0]);
end;

// The flags for the predicate that EncodePredCount describes.
func PredCountTest(elements: integer, active: integer, from_end: boolean) => bits(4)
begin
    let (some, all) = (active > 0, active == elements);
    let first = if from_end then all else some;
    let last = if from_end then some else all;
    return PredicateFlags(first, some, last);
end;
