/**
 * Where an instruction may send PC, as far as its opcode shows. This says when a run is over, and where a fast run must
 * pause to find that out. It has no part in executing anything.
 */
import type { Isa } from '../runtime/isa.js';
import { A32, T32 } from './aarch32/flow.js';
import type { FlowReader } from './flow-reader.js';

const matches = (opcode: number, mask: number, bits: number): boolean => (opcode & mask) >>> 0 === bits;

/** A signed field that counts words. */
const wordsAt = (opcode: number, low: number, width: number): number =>
  4 * ((opcode << (32 - low - width)) >> (32 - width));

const A64: FlowReader = {
  flow(opcode) {
    if (matches(opcode, 0x7c00_0000, 0x1400_0000))
      return { kind: opcode >>> 31 ? 'call' : 'jump', offset: wordsAt(opcode, 0, 26) };
    if (matches(opcode, 0xff00_0000, 0x5400_0000) || matches(opcode, 0x7e00_0000, 0x3400_0000))
      return { kind: 'jump', offset: wordsAt(opcode, 5, 19) };
    if (matches(opcode, 0x7e00_0000, 0x3600_0000)) return { kind: 'jump', offset: wordsAt(opcode, 5, 14) };
    if (matches(opcode, 0x7e00_0000, 0x7400_0000)) return { kind: 'jump', offset: wordsAt(opcode, 5, 9) };
    // RETAASPPC and RETABSPPC.
    if (matches(opcode, 0xffc0_001f, 0x5500_001f)) return { kind: 'return' };
    if (!matches(opcode, 0xfe00_0000, 0xd600_0000)) return undefined;
    return { kind: (['jump', 'call', 'return'] as const)[(opcode >>> 21) & 7] ?? 'jump' };
  },
  // ADR and ADRP, and the literal loads.
  usesOwnAddress: (opcode) =>
    matches(opcode, 0x1f00_0000, 0x1000_0000) || matches(opcode, 0x3b00_0000, 0x1800_0000),
  result: 'x0',
  link: 'x30',
  stack: 'sp',
};

export const FLOW_READERS: Readonly<Record<Isa, FlowReader>> = { a64: A64, a32: A32, t32: T32 };
