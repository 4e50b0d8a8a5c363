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
