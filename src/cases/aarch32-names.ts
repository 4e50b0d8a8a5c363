/** AArch32's registers by the names that assembly has for them. */
import { findRegister, type Register } from '../runtime/registers.js';

const SYNONYMS = new Map(
  Object.entries({
    sb: 'r9',
    sl: 'r10',
    fp: 'r11',
    ip: 'r12',
    sp: 'r13',
    lr: 'r14',
    r15: 'pc',
    itstate: 'it',
  }),
);

function doubleword(n: number): Register {
  return findRegister(`d${n}`, 'a32')!;
}

/** Half of a D register. */
function single(n: number): Register {
  const [whole, shift] = [doubleword(n >> 1), n & 1 ? 32n : 0n];
  return {
    name: `s${n}`,
    bank: 'vector',
    width: () => 32,
    get: (state) => BigInt.asUintN(32, whole.get(state) >> shift),
    set: (state, value) => whole.set(state, (whole.get(state) & ~(0xffff_ffffn << shift)) | (value << shift)),
  };
}

/** Two D registers. */
function quadword(n: number): Register {
  const [low, high] = [doubleword(2 * n), doubleword(2 * n + 1)];
  return {
    name: `q${n}`,
    bank: 'vector',
    width: () => 128,
    get: (state) => (high.get(state) << 64n) | low.get(state),
    set: (state, value) => {
      low.set(state, BigInt.asUintN(64, value));
      high.set(state, value >> 64n);
    },
  };
}

export function aarch32Register(name: string): Register | undefined {
  const [, bank, digits] = /^([sq])(0|[1-9]\d?)$/.exec(name) ?? [];
  const n = Number(digits);
  if (bank === 's' && n < 32) return single(n);
  if (bank === 'q' && n < 16) return quadword(n);
  return findRegister(SYNONYMS.get(name) ?? name, 'a32');
}
