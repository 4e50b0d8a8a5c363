/** `bits(N)`: immutable, and never truncated or widened unless asked. */
import { fail } from './failure.js';
import { big, bitLength, brief, normalise, POWERS_OF_TWO, type Int } from './integer.js';
import { BITS_PER_STEP, budget, pastLimit, spend } from './limits.js';
import { lowWord, maskOf, splitWords, truncate } from './words.js';

export class Bits {
  declare readonly width: number;
  /** Unsigned: a number up to 32 bits wide, and a bigint beyond. */
  declare readonly value: Int;
  /** How often a lane has been read, until that is often enough to keep the value as words too. */
  declare lanes: number | number[];

  constructor(width: number, value: Int) {
    this.width = width;
    this.value = value;
    this.lanes = 0;
  }
}

export const BIT_0 = new Bits(1, 0);
export const BIT_1 = new Bits(1, 1);

/** The longest vector. */
const WIDE = 2048;

function wide(width: number, value: bigint): Bits {
  if (width > 256) spend(Math.floor(width / BITS_PER_STEP));
  return new Bits(width, value);
}

function lowBits(value: number, width: number): number {
  return width === 32 ? value >>> 0 : value & ((1 << width) - 1);
}

export function validWidth(width: Int): number {
  if (width < 0) fail(`a width cannot be negative, but is ${brief(width)}`);
  if (width > budget.limits.width) throw pastLimit('width', `bits(${brief(width)}) is too wide`);
  return width as number;
}

/** The low `width` bits of a two's complement integer. */
export function fromInt(width: number, value: Int): Bits {
  if (width > 32) return wide(width, truncate(width, big(value)));
  return new Bits(width, lowBits(typeof value === 'number' ? value : lowWord(value), width));
}

export function fromDigits(digits: string): Bits {
  return fromInt(validWidth(digits.length), BigInt(`0b0${digits}`));
}

export function zeros(width: number): Bits {
  return new Bits(width, width > 32 ? 0n : 0);
}

export function ones(width: number): Bits {
  return fromInt(width, -1);
}

export function isZero({ value }: Bits): boolean {
  return typeof value === 'number' ? value === 0 : value === 0n;
}

export function unsigned({ value }: Bits): Int {
  return typeof value === 'number' ? value : normalise(value);
}

export function signed({ width, value }: Bits): Int {
  if (typeof value !== 'number')
    return normalise(width === 64 ? BigInt.asIntN(64, value) : BigInt.asIntN(width, value));
  return width === 0 ? 0 : (value << (32 - width)) >> (32 - width);
}

export function sameWidth(a: Bits, b: Bits): number {
  if (a.width !== b.width) fail(`width mismatch: bits(${a.width}) and bits(${b.width})`);
  return a.width;
}

export function equal(a: Bits, b: Bits): boolean {
  spend(sameWidth(a, b) >>> 11);
  return a.value === b.value;
}

export function and(a: Bits, b: Bits): Bits {
  const width = sameWidth(a, b);
  if (width > 32) return wide(width, (a.value as bigint) & (b.value as bigint));
  return new Bits(width, ((a.value as number) & (b.value as number)) >>> 0);
}

export function or(a: Bits, b: Bits): Bits {
  const width = sameWidth(a, b);
  if (width > 32) return wide(width, (a.value as bigint) | (b.value as bigint));
  return new Bits(width, ((a.value as number) | (b.value as number)) >>> 0);
}

export function xor(a: Bits, b: Bits): Bits {
  const width = sameWidth(a, b);
  if (width > 32) return wide(width, (a.value as bigint) ^ (b.value as bigint));
  return new Bits(width, ((a.value as number) ^ (b.value as number)) >>> 0);
}

export function invert({ width, value }: Bits): Bits {
  return fromInt(width, ~value);
}

/** Wraps. */
export function plus({ width, value }: Bits, addend: Int): Bits {
  if (typeof value === 'number' && typeof addend === 'number')
    return new Bits(width, lowBits(value + (addend | 0), width));
  return fromInt(width, big(value) + big(addend));
}

export function concat(high: Bits, low: Bits): Bits {
  const width = high.width + low.width;
  if (width <= 32)
    return new Bits(width, (((high.value as number) << low.width) | (low.value as number)) >>> 0);
  return wide(validWidth(width), (big(high.value) << big(low.width)) | big(low.value));
}

function outOfRange(low: number, width: number, whole: string): never {
  const slice =
    width === 1
      ? `bit ${low}`
      : width > 0
        ? `the slice ${low + width - 1}:${low}`
        : `a slice of width ${width} at bit ${low}`;
  return fail(`${slice} is outside ${whole}`);
}

export function extract(bits: Bits, low: number, width: number): Bits {
  if (!(low >= 0 && width >= 0 && low + width <= bits.width)) outOfRange(low, width, `bits(${bits.width})`);
  const { value } = bits;
  if (width === bits.width) return bits;
  if (typeof value === 'number') {
    if (width === 1) return (value >>> low) & 1 ? BIT_1 : BIT_0;
    return new Bits(width, (value >>> low) & ((1 << width) - 1));
  }
  if (width <= 32) {
    const lane = wordAt(bits, low);
    return width === 1 ? (lane & 1 ? BIT_1 : BIT_0) : new Bits(width, lowBits(lane, width));
  }
  if (bits.width > WIDE) spend(bits.width >>> 10);
  return wide(width, truncate(width, low === 0 ? value : value >> big(low)));
}

const READS_BEFORE_SPLITTING = 3;

/** The 32 bits from `low` upwards. Shifting a bigint copies it, which a loop over lanes cannot afford. */
function wordAt(bits: Bits, low: number): number {
  const { width, lanes } = bits;
  if (typeof lanes !== 'number') {
    const index = low >>> 5;
    const shift = low & 31;
    return shift === 0 ? lanes[index] : (lanes[index] >>> shift) | (lanes[index + 1] << (32 - shift));
  }
  const value = bits.value as bigint;
  if (width > WIDE) spend(width >>> 10);
  else if (width > 64 && ++(bits.lanes as number) > READS_BEFORE_SPLITTING) {
    spend(width >>> 5);
    bits.lanes = splitWords(width, value);
  }
  return lowWord(low === 0 ? value : value >> big(low));
}

export function extractFromInt(value: Int, low: number, width: number): Bits {
  if (!(low >= 0 && width >= 0)) outOfRange(low, width, 'any integer');
  validWidth(width);
  if (low === 0) return fromInt(width, value);
  if (typeof value === 'number') return fromInt(width, Math.floor(value / POWERS_OF_TWO[Math.min(low, 53)]));
  return fromInt(width, value >> big(Math.min(low, Number.MAX_SAFE_INTEGER)));
}

export function insert(bits: Bits, low: number, width: number, piece: Bits): Bits {
  if (piece.width !== width)
    fail(`width mismatch: bits(${piece.width}) is assigned to a slice of ${width} bits`);
  // Results are mostly built upwards from zero, so there is nothing to clear.
  if (
    bits.width > 64 &&
    bits.width <= 4 * WIDE &&
    low >= 0 &&
    low + width <= bits.width &&
    (bits.value as bigint) <= maskOf(low)
  ) {
    return isZero(piece) ? bits : wide(bits.width, (bits.value as bigint) | (big(piece.value) << big(low)));
  }
  const old = extract(bits, low, width).value;
  if (old === piece.value) return bits;
  if (width === bits.width) return piece;
  const { value } = bits;
  if (width > 32)
    return wide(bits.width, (value as bigint) ^ (((old as bigint) ^ (piece.value as bigint)) << big(low)));
  const flipped = ((old as number) ^ (piece.value as number)) >>> 0;
  if (typeof value === 'number') return new Bits(bits.width, (value ^ (flipped << low)) >>> 0);
  return wide(bits.width, value ^ (big(flipped) << big(low)));
}

function widened(bits: Bits, width: Int): number {
  if (width < bits.width) fail(`bits(${bits.width}) cannot be extended to ${brief(width)} bits`);
  return validWidth(width);
}

export function zeroExtend(bits: Bits, width: Int): Bits {
  if (width === bits.width) return bits;
  return new Bits(widened(bits, width), width > 32 ? big(bits.value) : bits.value);
}

export function signExtend(bits: Bits, width: Int): Bits {
  return width === bits.width ? bits : fromInt(widened(bits, width), signed(bits));
}

export function replicate(bits: Bits, width: number): Bits {
  if (width === 0) return zeros(0);
  if (bits.width === 0 || width % bits.width !== 0)
    fail(`copies of bits(${bits.width}) cannot fill ${width} bits`);
  let value = big(bits.value);
  for (let filled = bits.width; filled < width; filled *= 2) value |= value << big(filled);
  return fromInt(width, value);
}

export function shiftLeft(bits: Bits, amount: Int): Bits {
  const { width, value } = bits;
  if (amount === 0) return bits;
  if (amount >= width) return zeros(width);
  if (typeof value === 'number') return new Bits(width, lowBits(value << (amount as number), width));
  return wide(width, truncate(width, value << big(amount)));
}

export function shiftRight(bits: Bits, amount: Int): Bits {
  const { width, value } = bits;
  if (amount >= width) return zeros(width);
  return typeof value === 'number'
    ? new Bits(width, value >>> (amount as number))
    : wide(width, value >> big(amount));
}

export function countOnes({ width, value }: Bits): number {
  spend(width >>> 2);
  return value.toString(2).replaceAll('0', '').length;
}

/** -1 if no bit is set. */
export function highestSetBit({ width, value }: Bits): number {
  spend(width >>> 6);
  return bitLength(value) - 1;
}

/** The width if no bit is set. */
export function lowestSetBit(bits: Bits): number {
  const value = big(bits.value);
  return isZero(bits) ? bits.width : highestSetBit(fromInt(bits.width, value & -value));
}
