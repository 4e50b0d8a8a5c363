/** `bits(N)`: immutable, and never truncated or widened unless asked. */
import { fail } from './failure.js';
import { big, bitLength, brief, normalise, type Int } from './integer.js';
import { BITS_PER_STEP, budget, pastLimit, spend } from './limits.js';
import { highWord, lowWord, toNumber, truncate } from './words.js';

export class Bits {
  declare readonly width: number;
  /** Unsigned: a number up to 32 bits wide, and a bigint beyond. */
  declare readonly value: Int;
  /** For slices.ts: how often a lane has been read, until that is often enough to keep the value in pieces too. */
  declare lanes: number | number[] | bigint[];

  constructor(width: number, value: Int) {
    this.width = width;
    this.value = value;
    this.lanes = 0;
  }
}

export const BIT_0 = new Bits(1, 0);
export const BIT_1 = new Bits(1, 1);

export function wide(width: number, value: bigint): Bits {
  if (width > 256) spend(Math.floor(width / BITS_PER_STEP));
  return new Bits(width, value);
}

export function lowBits(value: number, width: number): number {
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

/** A doubleword whose high word is below this is a safe integer. */
const SAFE_HIGH_WORD = 2 ** 21;

export function unsigned({ width, value }: Bits): Int {
  if (typeof value === 'number') return value;
  if (width > 64) return normalise(value);
  return highWord(value) < SAFE_HIGH_WORD ? toNumber(value) : value;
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
