// ASL0's way to a vector's elements, which ASL1 writes as vector[e*:size].

bits(size) Elem[bits(N) vector, integer e, integer size]
    return vector<e * size +: size>;

Elem[bits(N) &vector, integer e, integer size] = bits(size) value
    vector<e * size +: size> = value;
