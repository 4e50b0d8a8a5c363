/** The three instruction sets, and how long their instructions are. */
export const ISAS = ['a64', 'a32', 't32'] as const;
export type Isa = (typeof ISAS)[number];

/** Whether this is the first of two halfwords, and not a whole T32 instruction. */
export function beginsWideT32(halfword: number): boolean {
  return halfword >= 0xe800;
}

/** In bytes. A 32-bit T32 opcode has its first halfword on top, so its value tells it from a 16-bit one. */
export function instructionLength(isa: Isa, opcode: number): 2 | 4 {
  return isa === 't32' && opcode <= 0xffff ? 2 : 4;
}

/** What the address of an instruction is a multiple of. */
export function instructionAlignment(isa: Isa): 2 | 4 {
  return isa === 't32' ? 2 : 4;
}

export function addressWidth(isa: Isa): 32 | 64 {
  return isa === 'a64' ? 64 : 32;
}

/** The opcode of the instruction at an address, from a reader of little-endian values at offsets from it. */
export function opcodeAt(isa: Isa, read: (offset: number, size: 2 | 4) => number): number {
  if (isa !== 't32') return read(0, 4);
  const first = read(0, 2);
  return beginsWideT32(first) ? first * 0x10000 + read(2, 2) : first;
}

/** The bytes of an instruction in order of address. */
export function opcodeBytes(isa: Isa, opcode: number): Uint8Array {
  const length = instructionLength(isa, opcode);
  const stored = isa === 't32' && length === 4 ? (opcode << 16) | (opcode >>> 16) : opcode;
  return Uint8Array.from({ length }, (_, i) => stored >>> (8 * i));
}
