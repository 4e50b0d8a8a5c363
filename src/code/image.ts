/** What every form of input is turned into: bytes at addresses, and names for them. */
import type { NamedTarget } from '../machine/machine.js';
import { instructionAlignment, instructionLength, opcodeAt, type Isa } from '../runtime/isa.js';
import type { ByteRun } from '../runtime/memory.js';
import type { CodeSymbol } from './symbols.js';

export interface AddressRange {
  readonly start: bigint;
  readonly end: bigint;
}

/** From this address on, AArch32's code is in this instruction set. With none, it is data. */
export interface Mark {
  readonly address: bigint;
  readonly isa: Exclude<Isa, 'a64'> | undefined;
}

export interface Image {
  /** Where no mark says otherwise. */
  readonly isa: Isa;
  /** In order of address. */
  readonly marks?: readonly Mark[];
  readonly contents: readonly ByteRun[];
  /** Where the instructions are. */
  readonly ranges: readonly AddressRange[];
  readonly entry: bigint;
  readonly symbols: readonly CodeSymbol[];
  /** The input gave its own addresses, so `pc` does not move it. */
  readonly isPlaced: boolean;
  /** It has data, or relocations, so it means nothing unless it is in memory. */
  readonly needsMemory: boolean;
  /** There are bytes among its instructions that are not instructions. */
  readonly hasData?: boolean;
  /** It shows only a part of a program, whose data it may lack. */
  readonly isExcerpt?: boolean;
  /** Addresses that cannot be run, and why: those given to functions that it lacks, and what could not be relocated. */
  readonly gaps?: ReadonlyMap<bigint, string>;
  /** Encodings given by name, which have no opcode. */
  readonly named?: ReadonlyMap<bigint, NamedTarget>;
  /** The value that the thread pointer must have, if it has thread-local data. */
  readonly threadPointer?: bigint;
  /** Each slot is to hold what its resolver returns, as for the C library's `memcpy`. */
  readonly indirections?: readonly { readonly slot: bigint; readonly resolver: bigint }[];
  readonly notes: readonly string[];
}

export const rangeOf = ({ address, bytes }: ByteRun): AddressRange => ({
  start: address,
  end: address + BigInt(bytes.length),
});

export const hexOf = (address: bigint): string => `0x${address.toString(16)}`;

export function alignUp(address: bigint, alignment: bigint): bigint {
  return alignment > 1n ? ((address + alignment - 1n) / alignment) * alignment : address;
}

/** Addresses wrap. */
export function isWithin(ranges: readonly AddressRange[], address: bigint): boolean {
  return ranges.some(({ start, end }) => BigInt.asUintN(64, address - start) < end - start);
}

export function markAt(marks: readonly Mark[], address: bigint): Mark | undefined {
  let [low, high] = [0, marks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (marks[middle].address <= address) low = middle + 1;
    else high = middle;
  }
  return marks[low - 1];
}

export function isaAt({ isa, marks = [] }: Pick<Image, 'isa' | 'marks'>, address: bigint): Isa {
  return markAt(marks, address)?.isa ?? isa;
}

/** Instructions and nothing else. */
export function imageOfBytes(isa: Isa, address: bigint, bytes: Uint8Array): Image {
  const contents = [{ address, bytes }];
  return {
    isa,
    contents,
    ranges: contents.map(rangeOf),
    entry: address,
    symbols: [],
    isPlaced: false,
    needsMemory: false,
    notes: [],
  };
}

/** The address, opcode and set of each instruction, taking all that lies in its ranges as instructions. */
export function* instructionsOf(
  image: Pick<Image, 'isa' | 'marks' | 'contents' | 'ranges'>,
): Generator<[bigint, number, Isa]> {
  const { contents, ranges, marks = [] } = image;
  for (const { start, end } of ranges) {
    const run = contents.find((each) => isWithin([rangeOf(each)], start));
    if (!run) continue;
    const bytes = run.bytes.subarray(Number(start - run.address), Number(end - run.address));
    const half = (at: number): number => bytes[at] | (bytes[at + 1] << 8);
    for (let at = 0; at < bytes.length;) {
      const address = BigInt.asUintN(64, start + BigInt(at));
      const mark = markAt(marks, address);
      // Data is passed by halfwords, so that no instruction after it is missed.
      const isa = mark ? (mark.isa ?? 't32') : image.isa;
      if (at + instructionAlignment(isa) > bytes.length) break;
      const opcode = opcodeAt(
        isa,
        (offset, size) => half(at + offset) + (size === 4 ? half(at + offset + 2) * 0x1_0000 : 0),
      );
      yield [address, opcode, isa];
      at += mark && !mark.isa ? 2 : instructionLength(isa, opcode);
    }
  }
}
