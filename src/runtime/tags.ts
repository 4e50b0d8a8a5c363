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

const PAGE_OF_TAGS = 4096;

/** `start` and `end` are addresses. A large range costs no more than the tags that it holds. */
export function clearTags(tags: Memory, start: number, end: number): void {
  const [first, last] = [start / TAG_GRANULE, end / TAG_GRANULE];
  const [firstPage, lastPage] = [Math.ceil(first / PAGE_OF_TAGS), Math.floor(last / PAGE_OF_TAGS)];
  const clear = (from: number, to: number): void => tags.writeBytes(BigInt(from), new Uint8Array(to - from));
  if (firstPage > lastPage) return clear(first, last);
  clear(first, firstPage * PAGE_OF_TAGS);
  tags.discard(firstPage, lastPage);
  clear(lastPage * PAGE_OF_TAGS, last);
}

export function moveTags(tags: Memory, start: number, end: number, to: number): void {
  const step = PAGE_OF_TAGS * TAG_GRANULE;
  for (let at = start; at < end; at += step) {
    const values = tags.readBytes(granuleOf(BigInt(at)), Math.min(step, end - at) / TAG_GRANULE);
    if (values.some(Boolean)) writeTags(tags, BigInt(at - start + to), values);
  }
  clearTags(tags, start, end);
}
