import { createHash } from 'node:crypto';
import { covers } from '../../src/spec/diagram.js';

/** 32-bit words that depend on the seed alone. */
export function randomWords(seed, count) {
  const bytes = createHash('shake256', { outputLength: 4 * count })
    .update(seed)
    .digest();
  return Array.from({ length: count }, (_, i) => bytes.readUInt32LE(4 * i));
}

/** Opcodes of one encoding, with its should-be bits as they should be. */
export function randomOpcodes({ name, diagram }, count) {
  const mask = diagram.fixed.mask | diagram.shouldBe.mask;
  return randomWords(name, 16 * count)
    .map((word) => ((word & ~mask) | diagram.fixed.bits | diagram.shouldBe.bits) >>> 0)
    .filter((opcode) => covers(diagram, opcode))
    .slice(0, count);
}
