/** Exact rationals. The power of two is kept apart, so floating-point values need no gcd and 2^1000000 is small. */
import { fail } from './failure.js';
import { accounted, big, bitLength, normalise, power as integerPower, reserve, type Int } from './integer.js';

/** `numerator / denominator * 2^exponent`, with the denominator odd, positive and coprime to the numerator. */
export class Real {
  declare readonly numerator: bigint;
  declare readonly denominator: bigint;
  declare readonly exponent: number;

  constructor(numerator: bigint, denominator: bigint, exponent: number) {
    this.numerator = numerator;
    this.denominator = denominator;
    this.exponent = exponent;
  }
}

export const ZERO = new Real(0n, 1n, 0);
const ONE = new Real(1n, 1n, 0);

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, accounted(a % b)];
  return a < 0n ? -a : a;
}

function reduced(numerator: bigint, denominator: bigint, exponent: number): Real {
  if (numerator === 0n) return ZERO;
  if (exponent > 2 ** 40 || exponent < -(2 ** 40)) reserve(Infinity);
  accounted(numerator);
  if (denominator === 1n) return new Real(numerator, 1n, exponent);
  const common = gcd(numerator, accounted(denominator));
  return new Real(numerator / common, denominator / common, exponent);
}

/** The same value with an odd numerator. */
function stripped(x: Real): Real {
  if (x.numerator === 0n || (x.numerator & 1n) === 1n) return x;
  const twos = bitLength(x.numerator & -x.numerator) - 1;
  return new Real(x.numerator >> big(twos), x.denominator, x.exponent + twos);
}

function scaled(value: bigint, bits: number): bigint {
  if (bits === 0) return value;
  if (bits > 1024) reserve(bits);
  return value << big(bits);
}

export function fromInt(value: Int): Real {
  return value === 0 ? ZERO : new Real(big(value), 1n, 0);
}

export function fromDecimal(whole: string, fraction: string): Real {
  return stripped(reduced(BigInt(whole + fraction), 5n ** big(fraction.length), 0 - fraction.length));
}

export function negate(x: Real): Real {
  return new Real(-x.numerator, x.denominator, x.exponent);
}

export function abs(x: Real): Real {
  return x.numerator < 0n ? negate(x) : x;
}

export function add(a: Real, b: Real): Real {
  if (a.numerator === 0n) return b;
  if (b.numerator === 0n) return a;
  const exponent = Math.min(a.exponent, b.exponent);
  const left = scaled(a.numerator, a.exponent - exponent);
  const right = scaled(b.numerator, b.exponent - exponent);
  if (a.denominator === b.denominator) return reduced(left + right, a.denominator, exponent);
  return reduced(left * b.denominator + right * a.denominator, a.denominator * b.denominator, exponent);
}

export function subtract(a: Real, b: Real): Real {
  return add(a, negate(b));
}

export function multiply(a: Real, b: Real): Real {
  const denominator = b.denominator === 1n ? a.denominator : a.denominator * b.denominator;
  return reduced(
    b.numerator === 1n ? a.numerator : a.numerator * b.numerator,
    denominator,
    a.exponent + b.exponent,
  );
}

function reciprocal(x: Real): Real {
  if (x.numerator === 0n) fail('division by zero');
  const { numerator, denominator, exponent } = stripped(x);
  return numerator < 0n
    ? new Real(-denominator, -numerator, 0 - exponent)
    : new Real(denominator, numerator, 0 - exponent);
}

export function divide(a: Real, b: Real): Real {
  return multiply(a, reciprocal(b));
}

export function power(base: Real, exponent: Int): Real {
  if (exponent === 0) return ONE;
  if (base.numerator === 1n && base.denominator === 1n)
    return reduced(1n, 1n, base.exponent * Number(exponent) || 0);
  if (exponent < 0) return power(reciprocal(base), -exponent);
  const x = stripped(base);
  const raise = (part: bigint): bigint => big(integerPower(normalise(part), exponent));
  const twos = reduced(1n, 1n, x.exponent * Number(exponent) || 0).exponent;
  return new Real(raise(x.numerator), raise(x.denominator), twos);
}

function sign({ numerator }: Real): number {
  return numerator > 0n ? 1 : numerator < 0n ? -1 : 0;
}

/** Within one of log2 of the magnitude. */
function roughLog2(x: Real): number {
  return bitLength(x.numerator) - bitLength(x.denominator) + x.exponent;
}

/** Negative, zero or positive, as `a` is below, at or above `b`. */
export function compare(a: Real, b: Real): number {
  const direction = sign(a);
  if (direction !== sign(b) || direction === 0) return direction - sign(b);
  const gap = a.exponent - b.exponent;
  if (gap > 256 || gap < -256) {
    const apart = roughLog2(a) - roughLog2(b);
    if (Math.abs(apart) > 1) return apart * direction;
  }
  const whole = a.denominator === b.denominator;
  const left = scaled(whole ? a.numerator : accounted(a.numerator * b.denominator), Math.max(gap, 0));
  const right = scaled(whole ? b.numerator : accounted(b.numerator * a.denominator), Math.max(-gap, 0));
  return left < right ? -1 : left > right ? 1 : 0;
}

export function floor({ numerator, denominator, exponent }: Real): Int {
  const dividend = scaled(numerator, Math.max(exponent, 0));
  let quotient = dividend;
  if (denominator !== 1n) {
    quotient = accounted(dividend) / denominator;
    if (dividend < 0n && quotient * denominator !== dividend) quotient -= 1n;
  }
  return normalise(exponent < 0 ? quotient >> big(-exponent) : quotient);
}

/** The greatest n with 2^n at most the magnitude. */
export function floorLog2(x: Real): number {
  if (x.numerator === 0n) fail('zero has no logarithm');
  const rough = roughLog2(x);
  return x.denominator === 1n || compare(abs(x), new Real(1n, 1n, rough)) >= 0 ? rough : rough - 1;
}

/** The square root to `fractionBits` bits after its leading one, rounded to odd. */
export function sqrtToOdd(x: Real, fractionBits: number): Real {
  const unit = Math.floor(floorLog2(x) / 2) - fractionBits;
  const square = new Real(x.numerator, x.denominator, x.exponent - 2 * unit);
  const whole = big(floor(square));
  let root = 1n << big(fractionBits + 1);
  for (let next = (root + whole / root) >> 1n; next < root; next = (root + accounted(whole / root)) >> 1n)
    root = next;
  const exact = compare(square, new Real(root * root, 1n, 0)) === 0;
  return new Real(exact ? root : root | 1n, 1n, unit);
}

export function format(x: Real): string {
  const { numerator, denominator, exponent } = stripped(x);
  const below = scaled(denominator, Math.max(-exponent, 0));
  return `${scaled(numerator, Math.max(exponent, 0))}${below === 1n ? '' : `/${below}`}`;
}
