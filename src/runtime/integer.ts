/** Unbounded integers. One that is a safe JavaScript integer is always a number, so `===` compares them. */
import { fail } from './failure.js';
import { BITS_PER_STEP, budget, pastLimit, spend } from './limits.js';
import { toBigint, toNumber } from './words.js';

export type Int = number | bigint;

const MAX = Number.MAX_SAFE_INTEGER;
const BIG_MAX = BigInt(MAX);
const BIG_MIN = -BIG_MAX;
/** Work on integers past this size is measured against the limits. */
const LARGE = 1n << 1024n;
const LARGE_NEGATIVE = -LARGE;
const SMALL_BIGINTS = Array.from({ length: 2049 }, (_, i) => BigInt(i));

export const POWERS_OF_TWO = Array.from({ length: 54 }, (_, i) => 2 ** i);

export function big(value: Int): bigint {
  if (typeof value === 'bigint') return value;
  return value >= 0 && value <= 2048 ? SMALL_BIGINTS[value] : toBigint(value);
}

export function normalise(value: bigint): Int {
  if (value > BIG_MAX) return value < LARGE ? value : accounted(value);
  return value >= BIG_MIN ? toNumber(value) : value > LARGE_NEGATIVE ? value : accounted(value);
}

export function accounted(value: bigint): bigint {
  if (isLarge(value)) {
    const bits = roughBitLength(value);
    reserve(bits > budget.limits.integer ? bitLength(value) : bits);
  }
  return value;
}

function isLarge(value: bigint): boolean {
  return value > LARGE || value < LARGE_NEGATIVE;
}

const BOUNDS: [bigint, bigint][] = [];

/** At most twice the truth, and found without reading the digits. */
function roughBitLength(value: bigint): number {
  for (let i = 0, bits = 2048; ; i++, bits *= 2) {
    const [below, above] = (BOUNDS[i] ??= [-1n << BigInt(bits), 1n << BigInt(bits)]);
    if (value > below && value < above) return bits;
  }
}

export function product(a: bigint, b: bigint): bigint {
  spendOnPair(a, b);
  return accounted(a * b);
}

/** Multiplying and dividing take more than linear time if both are large. */
export function spendOnPair(a: bigint, b: bigint): void {
  if (isLarge(accounted(a)) && isLarge(b)) spend((roughBitLength(a) + roughBitLength(b)) / 2);
}

/** Call before making an integer of about this many bits. */
export function reserve(bits: number): void {
  if (bits > budget.limits.integer) throw pastLimit('integer', 'this number is too large');
  spend(Math.floor(bits / BITS_PER_STEP));
}

const doubleView = new DataView(new ArrayBuffer(8));

/** The bits in the magnitude: 0 for zero. */
export function bitLength(value: Int): number {
  if (typeof value === 'number' && value >= 0 && value <= 0xffffffff) return 32 - Math.clz32(value);
  const rounded = Math.abs(Number(value));
  if (rounded === 0) return 0;
  if (rounded === Infinity) {
    const hex = value.toString(16).replace('-', '');
    spend(hex.length >>> 3);
    return hex.length * 4 - (Math.clz32(parseInt(hex[0], 16)) - 28);
  }
  doubleView.setFloat64(0, rounded);
  const exponent = (doubleView.getUint16(0) >> 4) - 1023;
  const isPowerOfTwo = doubleView.getUint32(4) === 0 && (doubleView.getUint32(0) & 0xf_ffff) === 0;
  return isPowerOfTwo && value < rounded && value > -rounded ? exponent : exponent + 1;
}

export function add(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= MAX && sum >= -MAX) return sum;
  }
  return b === 0 ? a : normalise(big(a) + big(b));
}

export function subtract(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const difference = a - b;
    if (difference <= MAX && difference >= -MAX) return difference;
  }
  return normalise(big(a) - big(b));
}

export function multiply(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const result = a * b;
    if (result <= MAX && result >= -MAX) return result === 0 ? 0 : result;
  }
  return normalise(product(big(a), big(b)));
}

export function negate(a: Int): Int {
  return typeof a === 'number' ? 0 - a : accounted(-a);
}

/** The remainder with the sign of the dividend. */
export function remainder(a: Int, b: Int): Int {
  if (b === 0) fail('division by zero');
  if (typeof a === 'number' && typeof b === 'number') return a % b || 0;
  spendOnPair(big(a), big(b));
  return normalise(big(a) % big(b));
}

/** The quotient rounded towards zero. */
export function quotient(a: Int, b: Int): Int {
  if (b === 0) fail('division by zero');
  if (typeof a === 'number' && typeof b === 'number') return (a - (a % b)) / b || 0;
  spendOnPair(big(a), big(b));
  return normalise(big(a) / big(b));
}

export function floorMod(a: Int, b: Int): Int {
  const rest = remainder(a, b);
  return rest !== 0 && rest < 0 !== b < 0 ? add(rest, b) : rest;
}

export function floorDiv(a: Int, b: Int): Int {
  const rounded = quotient(a, b);
  return a < 0 !== b < 0 && remainder(a, b) !== 0 ? subtract(rounded, 1) : rounded;
}

export function positiveDivisor(b: Int): Int {
  if (b <= 0) fail(b === 0 ? 'division by zero' : `the divisor must be positive, but is ${brief(b)}`);
  return b;
}

export function exactDiv(a: Int, b: Int): Int {
  if (remainder(a, positiveDivisor(b)) !== 0) {
    fail(`${brief(a)} DIV ${brief(b)} is not exact; DIVRM is the division that rounds down`);
  }
  return quotient(a, b);
}

export function power(base: Int, exponent: Int): Int {
  if (exponent < 0) fail(`an integer's exponent cannot be negative, but is ${brief(exponent)}`);
  if (base === 2) return shiftLeft(1, exponent);
  if (exponent === 0) return 1;
  if (base === 0 || base === 1) return base;
  if (base === -1) return remainder(exponent, 2) === 0 ? 1 : -1;
  const bits = (bitLength(base) - 1) * Number(exponent);
  reserve(bits);
  spend(Math.floor(bits / 4));
  return normalise(big(base) ** big(exponent));
}

/** Multiplies by a power of two. A negative amount divides, rounding down. */
export function shiftLeft(value: Int, amount: Int): Int {
  if (amount < 0) return shiftRight(value, -amount);
  if (value === 0 || amount === 0) return value;
  if (typeof value === 'number' && amount < 53) {
    const result = value * POWERS_OF_TWO[amount as number];
    if (result <= MAX && result >= -MAX) return result;
  }
  if (amount > 1024) reserve(Number(amount));
  return normalise(big(value) << big(amount));
}

export function shiftRight(value: Int, amount: Int): Int {
  if (amount < 0) return shiftLeft(value, -amount);
  if (typeof value === 'number')
    return Math.floor(value / POWERS_OF_TWO[amount > 53 ? 53 : (amount as number)]);
  return normalise(accounted(value) >> big(amount));
}

export function shiftAmount(amount: Int): Int {
  if (amount < 0) fail(`a shift cannot be negative, but is ${brief(amount)}`);
  return amount;
}

/** For messages, where a million digits would not help. */
export function brief(value: Int): string {
  const bits = bitLength(value);
  return bits > 256 ? `a number of ${bits} bits` : String(value);
}

/** V8 compares a bigint with a number slowly. A bigint here is beyond every number, so its sign decides. */
export function isLess(a: Int, b: Int): boolean {
  if (typeof a === 'number') return typeof b === 'number' ? a < b : b > 0n;
  return typeof b === 'number' ? a < 0n : a < b;
}

export function compare(a: Int, b: Int): number {
  if (typeof a === 'bigint') accounted(a);
  return isLess(a, b) ? -1 : a === b ? 0 : 1;
}

export function decimal(value: Int): string {
  if (typeof value === 'bigint') spend(bitLength(value));
  return String(value);
}
