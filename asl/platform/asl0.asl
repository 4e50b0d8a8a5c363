// ASL0's spellings of the platform. Where ASL0 passes a width last, as in X[n, 64], none is needed.

bits(64) SP[]
    return SP[64];

bits(64) PC[]
    return PC64();

bits(8 * size) Mem[bits(64) address, integer size, AccessDescriptor accdesc]
    return Mem[address, accdesc, 8 * size];

Mem[bits(64) address, integer size, AccessDescriptor accdesc] = bits(8 * size) value
    Mem[address, accdesc] = value;
