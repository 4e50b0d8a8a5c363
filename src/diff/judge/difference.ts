/** The bits in which two states differ. */
import { changedRegisters, type Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Memory } from '../../runtime/memory.js';
import { changedTags, readTag, TAG_GRANULE } from '../../runtime/tags.js';
import { THUMB } from '../architecture/aarch32.js';

export interface Difference {
  readonly registers: Map<Register, bigint>;
  /** By address. */
  readonly bytes: Map<bigint, bigint>;
  /** By the address of the granule. */
  readonly tags?: Map<bigint, bigint>;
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
    tags: a.tags && b.tags && tagsBetween(a.tags, b.tags),
  };
}

function tagsBetween(a: Memory, b: Memory): Map<bigint, bigint> {
  const granules = changedTags(a, b).flatMap(({ address, tags }) =>
    Array.from(tags, (_, i) => address + BigInt(TAG_GRANULE * i)),
  );
  return new Map(granules.map((address) => [address, BigInt(readTag(a, address) ^ readTag(b, address))]));
}

export function isEmpty({ registers, bytes, tags }: Difference): boolean {
  return registers.size === 0 && bytes.size === 0 && !tags?.size;
}

function clear<Key>(from: Map<Key, bigint>, masks: Map<Key, bigint>): void {
  for (const [key, mask] of masks) {
    const left = (from.get(key) ?? 0n) & ~mask;
    if (left === 0n) from.delete(key);
    else from.set(key, left);
  }
}

/** Adds to `difference` the bits that `more` has. */
export function widen(difference: Difference, more: Difference): void {
  const add = <Key>(to: Map<Key, bigint>, from: Map<Key, bigint>): void =>
    from.forEach((bits, key) => to.set(key, (to.get(key) ?? 0n) | bits));
  add(difference.registers, more.registers);
  add(difference.bytes, more.bytes);
}

/** Takes out of `difference` the bits that `excused` has. */
export function excuse(difference: Difference, excused: Difference): void {
  clear(difference.registers, excused.registers);
  clear(difference.bytes, excused.bytes);
  if (difference.tags && excused.tags) clear(difference.tags, excused.tags);
}
