/** Arithmetic on numbers of several words, the least significant first. Operands have equally many. */
import { big, type Int } from '../../runtime/integer.js';
import { and, or } from '../fold/logic.js';
import type { Test } from '../residual/term.js';
import type { Word, Words } from './words.js';

export type Limbs = readonly Word[];

export function limbCount(width: number): number {
  return Math.ceil(width / 32);
}

export function constantLimbs(value: Int, count: number): Word[] {
  if (count === 1 && typeof value === 'number') return [value | 0];
  return Array.from({ length: count }, (_, i) => Number(BigInt.asIntN(32, big(value) >> BigInt(32 * i))));
}

export function padded(limbs: Limbs, count: number, fill: Word = 0): Word[] {
  return Array.from({ length: count }, (_, i) => limbs[i] ?? fill);
}

export function signOf(words: Words, limbs: Limbs): Word {
  return words.shiftRightSigned(limbs.at(-1)!, 31);
}

/** Extends with the sign, or drops the upper limbs. */
export function resized(words: Words, limbs: Limbs, count: number): Word[] {
  return padded(limbs, count, count > limbs.length ? signOf(words, limbs) : 0);
}

/** As a bitvector is held: nothing is set above its width. */
export function truncated(words: Words, limbs: Limbs, width: number): Word[] {
  return limbs.slice(0, limbCount(width)).map((limb, i) => words.lowBits(limb, width - 32 * i));
}

/** A bitvector's limbs as those of the signed integer that it stands for. */
export function signExtended(words: Words, limbs: Limbs, width: number): Word[] {
  const spare = -width & 31;
  return [...limbs.slice(0, -1), words.shiftRightSigned(words.shiftLeft(limbs.at(-1)!, spare), spare)];
}

export function add(words: Words, a: Limbs, b: Limbs, carryIn: Word = 0): Word[] {
  let carry = carryIn;
  return a.map((limb, i) => {
    const sum = words.add(words.add(limb, b[i]), carry);
    if (i < a.length - 1)
      carry = carry === 0 && (limb === 0 || b[i] === 0) ? 0 : words.carry(limb, b[i], sum);
    return sum;
  });
}

export function subtract(words: Words, a: Limbs, b: Limbs): Word[] {
  if (a.length === 1) return [words.subtract(a[0], b[0])];
  return add(
    words,
    a,
    b.map((limb) => words.xor(limb, -1)),
    1,
  );
}

export function multiply(words: Words, a: Limbs, b: Limbs): Word[] {
  let total = padded([], a.length);
  for (const [i, factor] of b.entries()) {
    if (factor === 0) continue;
    const row = (from: number, product: (limb: Word) => Word): Word[] =>
      a.map((_, k) => (k < from ? 0 : product(a[k - from])));
    total = add(
      words,
      total,
      row(i, (limb) => words.multiply(limb, factor)),
    );
    total = add(
      words,
      total,
      row(i + 1, (limb) => words.multiplyHigh(limb, factor)),
    );
  }
  return total;
}

export function equal(words: Words, a: Limbs, b: Limbs): Test {
  return a.reduce<Test>((all, limb, i) => and(words.code, all, words.equal(limb, b[i])), true);
}

/** Signed. */
export function less(words: Words, a: Limbs, b: Limbs): Test {
  const { code } = words;
  return a.reduce<Test>((lower, limb, i) => {
    const here = i === a.length - 1 ? words.less(limb, b[i]) : words.below(limb, b[i]);
    return or(code, here, lower && and(code, words.equal(limb, b[i]), lower));
  }, false);
}

/** The 32 bits from bit `low`, which may be negative. Zeros lie below the limbs, and `fill` above them. */
export function wordAt(words: Words, limbs: Limbs, low: number, fill: Word = 0): Word {
  const limb = (i: number): Word => (i < 0 ? 0 : (limbs[i] ?? fill));
  const [index, by] = [low >> 5, low & 31];
  if (by === 0) return limb(index);
  return words.or(words.shiftRight(limb(index), by), words.shiftLeft(limb(index + 1), 32 - by));
}

/** The 32 bits from bit `by` modulo 32 of the pair. */
export function funnel(words: Words, low: Word, high: Word, by: Word): Word {
  return words.or(words.shiftRight(low, by), words.shiftLeft(words.shiftLeft(high, 1), words.xor(by, 31)));
}

/** By `by` modulo 32. The result is one limb longer. */
export function shiftLeftWithinWord(words: Words, limbs: Limbs, by: Word): Word[] {
  return [...limbs, 0].map((limb, i) =>
    words.or(
      words.shiftLeft(limb, by),
      words.shiftRight(words.shiftRight(limbs[i - 1] ?? 0, 1), words.xor(by, 31)),
    ),
  );
}

/** By an amount from 0 to `most`. `fill` comes in from the left. */
export function shift(
  words: Words,
  op: 'shl' | 'shr',
  limbs: Limbs,
  by: Word,
  most: number,
  fill: Word = 0,
): Word[] {
  if (typeof by === 'number')
    return limbs.map((_, i) => wordAt(words, limbs, 32 * i + (op === 'shl' ? -by : by), fill));
  let result =
    op === 'shl'
      ? shiftLeftWithinWord(words, limbs, by).slice(0, -1)
      : limbs.map((limb, i) => funnel(words, limb, limbs[i + 1] ?? fill, by));
  let stride = 1;
  for (; stride < limbs.length && 32 * stride <= most; stride *= 2) {
    const [before, stays] = [result, words.equal(words.and(by, 32 * stride), 0)];
    const moved = (i: number): Word =>
      op === 'shl' ? (before[i - stride] ?? 0) : (before[i + stride] ?? fill);
    result = before.map((limb, i) => words.select(stays, limb, moved(i)));
  }
  if (most < 32 * stride) return result;
  const isInside = words.less(by, 32 * stride);
  return result.map((limb) => words.select(isInside, limb, fill));
}
