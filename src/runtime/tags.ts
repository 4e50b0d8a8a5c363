/** Allocation tags: four bits for each granule of 16 bytes. They are kept one to a byte, in a memory of their own. */
import type { Memory } from './memory.js';

export const TAG_GRANULE = 16;

export interface TagRun {
  /** Of the first granule. */
  readonly address: bigint;
  readonly tags: Uint8Array;
}

function granuleOf(address: bigint): bigint {
  return BigInt.asUintN(56, address) >> 4n;
}

export function readTag(tags: Memory, address: bigint): number {
  return tags.read(granuleOf(address), 1) as number;
}

export function writeTags(tags: Memory, address: bigint, values: Uint8Array): void {
  tags.writeBytes(granuleOf(address), values);
}

export function changedTags(before: Memory, after: Memory): TagRun[] {
  return after.changesFrom(before).map(({ address, bytes }) => ({ address: address << 4n, tags: bytes }));
}
