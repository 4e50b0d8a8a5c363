/** The bits in which two states differ. */
import { changedRegisters, type Register } from '../runtime/registers.js';
import type { State } from '../runtime/state.js';
import { THUMB } from './aarch32.js';

export interface Difference {
  readonly registers: Map<Register, bigint>;
  /** By address. */
  readonly bytes: Map<bigint, bigint>;
}

export function differenceOf(a: State, b: State): Difference {
  const bytes = new Map<bigint, bigint>();
  for (const run of a.memory.changesFrom(b.memory)) {
    const others = b.memory.readBytes(run.address, run.bytes.length);
    run.bytes.forEach((byte, i) => bytes.set(run.address + BigInt(i), BigInt(byte ^ others[i])));
  }
  return {
    registers: new Map(
      [...changedRegisters(a, b), ...(a.isa === b.isa ? [] : [THUMB])].map((register) => [
        register,
        register.get(a) ^ register.get(b),
      ]),
    ),
    bytes,
  };
}

export function isEmpty({ registers, bytes }: Difference): boolean {
  return registers.size === 0 && bytes.size === 0;
}

function clear<Key>(from: Map<Key, bigint>, masks: Map<Key, bigint>): void {
  for (const [key, mask] of masks) {
    const left = (from.get(key) ?? 0n) & ~mask;
    if (left === 0n) from.delete(key);
    else from.set(key, left);
  }
}

/** Takes out of `difference` the bits that `excused` has. */
export function excuse(difference: Difference, excused: Difference): void {
  clear(difference.registers, excused.registers);
  clear(difference.bytes, excused.bytes);
}
