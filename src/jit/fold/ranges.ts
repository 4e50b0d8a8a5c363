/** What is proved about the size of integers, which is what lets them be narrowed to machine words. */
import { big, bitLength } from '../../runtime/integer.js';
import { Term, UNBOUNDED, type IntOperand, type Range, type Sort } from '../residual/term.js';

/** Past this many bits, the runtime's arithmetic is the faster. */
export const WIDEST_NARROWED = 224;

const CEILING = 1n << BigInt(WIDEST_NARROWED);

export function rangeOf(value: IntOperand): Range | undefined {
  return value instanceof Term ? (value.sort as Sort & { kind: 'integer' }).range : [big(value), big(value)];
}

export function within(low: bigint, high: bigint): Sort {
  return low > -CEILING && high < CEILING ? { kind: 'integer', range: [low, high] } : UNBOUNDED;
}

export function spanning(values: readonly bigint[]): Sort {
  return within(
    values.reduce((a, b) => (b < a ? b : a)),
    values.reduce((a, b) => (b > a ? b : a)),
  );
}

export function hull(values: readonly IntOperand[]): Sort {
  const ranges = values.map(rangeOf);
  return ranges.includes(undefined) ? UNBOUNDED : spanning(ranges.flat() as bigint[]);
}

/** For an operation that takes its extremes where its operands take theirs. */
export function atCorners(a: IntOperand, b: IntOperand, apply: (a: bigint, b: bigint) => bigint): Sort {
  const [left, right] = [rangeOf(a), rangeOf(b)];
  if (!left || !right) return UNBOUNDED;
  return spanning(left.flatMap((x) => right.map((y) => apply(x, y))));
}

export function liesIn(value: IntOperand, low: bigint, high: bigint): boolean {
  const range = rangeOf(value);
  return !!range && range[0] >= low && range[1] <= high;
}

export function isNatural(value: IntOperand): boolean {
  return (rangeOf(value)?.[0] ?? -1n) >= 0n;
}

/** How many 32-bit words hold any value of the range, in two's complement. */
export function wordsFor([low, high]: Range): number {
  const bits = Math.max(bitLength(low < 0n ? ~low : low), bitLength(high < 0n ? ~high : high)) + 1;
  return Math.ceil(bits / 32);
}

/** A number of low bits that are certainly zero. */
export function trailingZeros(value: IntOperand): number {
  if (!(value instanceof Term)) return value === 0 ? Infinity : bitLength(big(value) & -big(value)) - 1;
  if (value.op !== 'mul' && value.op !== 'add') return 0;
  const [a, b] = (value.args as IntOperand[]).map((arg) =>
    arg instanceof Term && arg.op === 'add' ? 0 : trailingZeros(arg),
  );
  return value.op === 'mul' ? a + b : Math.min(a, b);
}

/** n, if the value is 2 to the power of n. */
export function exactLog2(value: IntOperand): number | undefined {
  if (value instanceof Term || value <= 0) return undefined;
  return (big(value) & (big(value) - 1n)) === 0n ? bitLength(value) - 1 : undefined;
}
