/** What generated code calls where JavaScript has no operator, and to pass between words and the runtime's values. */
import { Bits } from '../../runtime/bits.js';
import { normalise, type Int } from '../../runtime/integer.js';
import { fromWords, highWord, lowWord } from '../../runtime/words.js';

/** The limbs are in two's complement, the least significant first. */
export function bigintOfLimbs(limbs: ArrayLike<number>, start = 0, end = limbs.length): bigint {
  let i = end - ((end - start) % 2 === 0 ? 2 : 1);
  let value = fromWords(limbs[i], i + 1 < end ? limbs[i + 1] : limbs[i] >> 31);
  for (i -= 2; i >= start; i -= 2)
    value = (value << 64n) | BigInt.asUintN(64, fromWords(limbs[i], limbs[i + 1]));
  return value;
}

export function integerOfPair(low: number, high: number): Int {
  if (high === low >> 31) return low;
  return high > -0x20_0000 && high < 0x20_0000
    ? high * 0x1_0000_0000 + (low >>> 0)
    : normalise(fromWords(low, high));
}

export function integerOfLimbs(...limbs: number[]): Int {
  let end = limbs.length;
  while (end > 2 && limbs[end - 1] === limbs[end - 2] >> 31) end--;
  return end === 2 ? integerOfPair(limbs[0], limbs[1]) : normalise(bigintOfLimbs(limbs, 0, end));
}

export function bitsOfLimbs(width: number, ...limbs: number[]): Bits {
  return new Bits(width, width <= 32 ? limbs[0] >>> 0 : BigInt.asUintN(width, bigintOfLimbs(limbs)));
}

export function limbOfInteger(value: Int, index: number): number {
  if (typeof value === 'number')
    return index === 0 ? value | 0 : Math.floor(value / (index === 1 ? 0x1_0000_0000 : 2 ** 64)) | 0;
  if (index < 2) return (index === 0 ? lowWord(value) : highWord(value)) | 0;
  return lowWord(value >> BigInt(32 * index)) | 0;
}

export function limbOfBits({ value }: Bits, index: number): number {
  return limbOfInteger(value, index);
}

/** The upper word of an unsigned product. The double's rounding error is far below the half that is added. */
export function multiplyHigh(a: number, b: number): number {
  return (((a >>> 0) * (b >>> 0) - (Math.imul(a, b) >>> 0)) / 0x1_0000_0000 + 0.5) | 0;
}

export function countOnes(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x5555_5555)) | 0;
  const nibbles = (pairs & 0x3333_3333) + ((pairs >>> 2) & 0x3333_3333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f_0f0f, 0x0101_0101) >>> 24;
}
