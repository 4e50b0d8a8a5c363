/** The process's memory as the kernel reaches it: a bad pointer is EFAULT. */
import { latin1, littleEndianValue } from '../host/bytes.js';
import { failWith } from '../host/guest/world.js';
import type { MemoryUse } from '../runtime/bus.js';
import type { Memory } from '../runtime/memory.js';
import { clearTags, moveTags } from '../runtime/tags.js';
import { PAGE, pageDown, pageUp, PROT, type AddressSpace, type Region } from './address-space.js';

const LONGEST_PATH = 4096;

/** A field's offset, its size in bytes and its value. */
export type StructField = readonly [offset: number, size: number, value: number | bigint];

export function packed(size: number, fields: readonly StructField[]): Uint8Array {
  const bytes = new Uint8Array(size);
  for (const [offset, length, value] of fields) {
    let rest = BigInt(value);
    for (let i = 0; i < length; i++, rest >>= 8n) bytes[offset + i] = Number(rest & 0xffn);
  }
  return bytes;
}

export class UserMemory {
  constructor(
    readonly memory: Memory,
    readonly wordSize: number,
    private readonly tags?: Memory,
  ) {}

  get space(): AddressSpace {
    return this.memory.bus as AddressSpace;
  }

  /** How many of the bytes from `address` on allow the use. */
  reach(address: number, length: number, use: MemoryUse): number {
    let end = address;
    while (end < address + length && this.space.allows(pageDown(end) / PAGE, use))
      end = this.space.regionAt(end)!.end;
    return Math.min(length, end - address);
  }

  read(address: number, length: number): Uint8Array {
    if (this.reach(address, length, 'read') < length) failWith('EFAULT');
    return this.memory.readBytes(BigInt(address), length);
  }

  write(address: number, bytes: Uint8Array): void {
    if (this.reach(address, bytes.length, 'write') < bytes.length) failWith('EFAULT');
    this.memory.writeBytes(BigInt(address), bytes);
  }

  unsigned(address: number, size = this.wordSize): bigint {
    return littleEndianValue(this.read(address, size));
  }

  signed(address: number, size = this.wordSize): bigint {
    return BigInt.asIntN(8 * size, this.unsigned(address, size));
  }

  /** With any tag removed. */
  pointer(address: number): number {
    return Number(BigInt.asUintN(56, this.unsigned(address)));
  }

  /** Writes values of one size in a row. */
  put(address: number, values: readonly (number | bigint)[], size = this.wordSize): void {
    this.write(
      address,
      packed(
        values.length * size,
        values.map((value, i) => [i * size, size, value]),
      ),
    );
  }

  string(address: number, longest = LONGEST_PATH): string {
    const bytes = this.read(address, this.reach(address, longest, 'read'));
    const end = bytes.indexOf(0);
    if (end < 0) failWith(bytes.length < longest ? 'EFAULT' : 'ENAMETOOLONG');
    return latin1(bytes.subarray(0, end));
  }

  /** The range is zero afterwards. */
  map(region: Region): void {
    this.unmap(region.start, region.end);
    this.space.replace(region.start, region.end, [region]);
  }

  unmap(start: number, end: number): void {
    this.discard(start, end);
    this.space.replace(start, end, []);
  }

  discard(start: number, end: number): void {
    this.memory.discard(start / PAGE, pageUp(end) / PAGE);
    for (const region of this.taggedWithin(start, end)) clearTags(this.tags!, region.start, region.end);
  }

  /** Moves the bytes and their tags, to where nothing is mapped. */
  move(start: number, end: number, to: number): void {
    this.memory.movePages(start / PAGE, end / PAGE, to / PAGE);
    for (const region of this.taggedWithin(start, end))
      moveTags(this.tags!, region.start, region.end, region.start - start + to);
  }

  private taggedWithin(start: number, end: number): Region[] {
    return this.tags ? this.space.within(start, end).filter(({ protection }) => protection & PROT.MTE) : [];
  }

  protect(start: number, end: number, protection: (region: Region) => number): void {
    const regions = this.space
      .within(start, end)
      .map((region) => ({ ...region, protection: protection(region) }));
    this.space.replace(start, end, regions);
  }
}
