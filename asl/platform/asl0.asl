// ASL0's spellings of the platform. Where ASL0 passes a width last, as in X[n, 64], none is needed.

// An early release declares this name, and leaves its fields to the descriptions of the registers.
type FPCRType = FPCR_Type;

bits(64) SP[]
    return SP[64];

bits(64) PC[]
    return PC64();

bits(8 * size) Mem[bits(64) address, integer size, AccessDescriptor accdesc]
    return Mem[address, accdesc, 8 * size];

Mem[bits(64) address, integer size, AccessDescriptor accdesc] = bits(8 * size) value
    Mem[address, accdesc] = value;

// Before the descriptor could say so, an access of a pair said it here.
bits(8 * size) Mem[bits(64) address, integer size, AccessDescriptor accdesc, boolean ispair]
    return Mem[address, size, WithPairing(accdesc, ispair)];

Mem[bits(64) address, integer size, AccessDescriptor accdesc, boolean ispair] = bits(8 * size) value
    Mem[address, size, WithPairing(accdesc, ispair)] = value;

// No other observer could tell which half went first.
Mem[bits(64) address, integer size, AccessDescriptor accdesc, boolean ispair, boolean downwards] = bits(8 * size) value
    Mem[address, size, accdesc, ispair] = value;

AccessDescriptor WithPairing(AccessDescriptor accdesc, boolean ispair)
    AccessDescriptor paired = accdesc;
    paired.ispair = ispair;
    return paired;

// This is not among the helpers because release 2025-09 would hide it, with a third argument of another meaning.
AccessDescriptor CreateAccDescAcqRel(MemOp memop, boolean tagchecked, boolean ispair)
    return CreateAccDescAcqRel(memop, tagchecked, ispair, memop == MemOp_LOAD, -1, -1);

bits(8 * size) AArch64.MemSingle[bits(64) address, integer size, AccessDescriptor accdesc, boolean aligned]
    return AArch64.MemSingle[address, accdesc, aligned, 8 * size];

AArch64.MemSingle[bits(64) address, integer size, AccessDescriptor accdesc, boolean aligned] = bits(8 * size) value
    AArch64.MemSingle[address, accdesc, aligned] = value;

(bits(8 * size), boolean) MemNF[bits(64) address, integer size, AccessDescriptor accdesc]
    return MemNF(address, accdesc, 8 * size);
