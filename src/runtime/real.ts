/** Exact rationals. The power of two is kept apart, so floating-point values need no gcd and 2^1000000 is small. */
import { fail } from './failure.js';
import * as integer from './integer.js';
import { accounted, big, bitLength, normalise, product, reserve, spendOnPair, type Int } from './integer.js';
import { spend } from './limits.js';

/** `numerator / denominator * 2^exponent`, with the denominator odd, positive and coprime to the numerator. */
export class Real {
  declare readonly numerator: bigint;
  declare readonly denominator: bigint;
  /** Unbounded, because FSCALE multiplies by 2 to the power of any 64-bit value. */
  declare readonly exponent: Int;

  constructor(numerator: bigint, denominator: bigint, exponent: Int) {
    this.numerator = numerator;
    this.denominator = denominator;
    this.exponent = exponent;
  }
}

export const ZERO = new Real(0n, 1n, 0);
const ONE = new Real(1n, 1n, 0);

function gcd(a: bigint, b: bigint): bigint {
  spendOnPair(a, b);
  for (; b !== 0n; spend(1)) [a, b] = [accounted(b), accounted(accounted(a) % b)];
  return a < 0n ? -a : a;
}

function reduced(numerator: bigint, denominator: bigint, exponent: Int): Real {
  if (numerator === 0n) return ZERO;
  accounted(numerator);
  if (denominator === 1n) return new Real(numerator, 1n, exponent);
  const common = gcd(numerator, accounted(denominator));
  return new Real(numerator / common, denominator / common, exponent);
}

/** The same value with an odd numerator. */
function stripped(x: Real): Real {
  if (x.numerator === 1n || x.numerator === 0n || (x.numerator & 1n) === 1n) return x;
  const twos = bitLength(x.numerator & -x.numerator) - 1;
  return new Real(x.numerator >> big(twos), x.denominator, integer.add(x.exponent, twos));
}

/** Multiplies by 2^bits if `bits` is positive. */
function scaled(value: bigint, bits: Int): bigint {
  if (bits <= 0) return value;
  if (bits > 1024) reserve(Number(bits));
  return value << big(bits);
}

export function fromInt(value: Int): Real {
  return value === 0 ? ZERO : new Real(big(value), 1n, 0);
}

export function fromDecimal(whole: string, fraction: string): Real {
  return stripped(reduced(BigInt(whole + fraction), 5n ** big(fraction.length), 0 - fraction.length));
}

export function negate(x: Real): Real {
  return new Real(accounted(-x.numerator), x.denominator, x.exponent);
}

export function abs(x: Real): Real {
  return x.numerator < 0n ? negate(x) : x;
}

export function add(a: Real, b: Real): Real {
  if (a.numerator === 0n) return b;
  if (b.numerator === 0n) return a;
  const gap = integer.subtract(a.exponent, b.exponent);
  const exponent = gap > 0 ? b.exponent : a.exponent;
  const left = scaled(a.numerator, gap);
  const right = scaled(b.numerator, integer.negate(gap));
  if (a.denominator === b.denominator) return reduced(left + right, a.denominator, exponent);
  return reduced(
    product(left, b.denominator) + product(right, a.denominator),
    product(a.denominator, b.denominator),
    exponent,
  );
}

export function subtract(a: Real, b: Real): Real {
  return add(a, negate(b));
}

export function multiply(a: Real, b: Real): Real {
  const numerator = b.numerator === 1n ? a.numerator : product(a.numerator, b.numerator);
  const denominator = b.denominator === 1n ? a.denominator : product(a.denominator, b.denominator);
  return reduced(numerator, denominator, integer.add(a.exponent, b.exponent));
}

function reciprocal(x: Real): Real {
  if (x.numerator === 0n) fail('division by zero');
  const { numerator, denominator, exponent } = stripped(x);
  const twos = integer.negate(exponent);
  return numerator < 0n ? new Real(-denominator, -numerator, twos) : new Real(denominator, numerator, twos);
}

export function divide(a: Real, b: Real): Real {
  return multiply(a, reciprocal(b));
}

export function power(base: Real, exponent: Int): Real {
  if (exponent === 0) return ONE;
  if (base.numerator === 1n && base.denominator === 1n)
    return new Real(1n, 1n, integer.multiply(base.exponent, exponent));
  if (exponent < 0) return power(reciprocal(base), -exponent);
  const x = stripped(base);
  const raise = (part: bigint): bigint => big(integer.power(normalise(part), exponent));
  return new Real(raise(x.numerator), raise(x.denominator), integer.multiply(x.exponent, exponent));
}

function sign({ numerator }: Real): number {
  return numerator > 0n ? 1 : numerator < 0n ? -1 : 0;
}

/** Within one of log2 of the magnitude. */
function roughLog2(x: Real): Int {
  return integer.add(
    bitLength(x.numerator) - (x.denominator === 1n ? 1 : bitLength(x.denominator)),
    x.exponent,
  );
}

/** Negative, zero or positive, as `a` is below, at or above `b`. */
export function compare(a: Real, b: Real): number {
  const direction = sign(a);
  if (direction !== sign(b) || direction === 0) return direction - sign(b);
  const gap = integer.subtract(a.exponent, b.exponent);
  if (gap > 256 || gap < -256) {
    const apart = integer.subtract(roughLog2(a), roughLog2(b));
    if (apart > 1 || apart < -1) return apart > 0 ? direction : -direction;
  }
  const alike = a.denominator === b.denominator;
  const left = scaled(alike ? a.numerator : product(a.numerator, b.denominator), gap);
  const right = scaled(alike ? b.numerator : product(b.numerator, a.denominator), integer.negate(gap));
  return integer.compare(left, right);
}

export function floor({ numerator, denominator, exponent }: Real): Int {
  const dividend = scaled(numerator, exponent);
  let quotient = dividend;
  if (denominator !== 1n) {
    spendOnPair(dividend, denominator);
    quotient = dividend / denominator;
    if (dividend < 0n && quotient * denominator !== dividend) quotient -= 1n;
  }
  return normalise(exponent < 0 ? quotient >> big(-exponent) : quotient);
}

/** The greatest n with 2^n at most the magnitude. */
export function floorLog2(x: Real): Int {
  if (x.numerator === 0n) fail('zero has no logarithm');
  const rough = roughLog2(x);
  return x.denominator === 1n || compare(abs(x), new Real(1n, 1n, rough)) >= 0
    ? rough
    : integer.subtract(rough, 1);
}

/** The square root to `fractionBits` bits after its leading one, rounded to odd. */
export function sqrtToOdd(x: Real, fractionBits: number): Real {
  const unit = integer.subtract(integer.floorDiv(floorLog2(x), 2), fractionBits);
  const square = new Real(
    x.numerator,
    x.denominator,
    integer.subtract(x.exponent, integer.multiply(2, unit)),
  );
  const whole = big(floor(square));
  let root = 1n << big(fractionBits + 1);
  for (
    let next = (root + whole / root) >> 1n;
    next < root;
    next = (root + big(integer.quotient(whole, root))) >> 1n
  )
    root = next;
  const exact = compare(square, new Real(root * root, 1n, 0)) === 0;
  return new Real(exact ? root : root | 1n, 1n, unit);
}

export function format(x: Real): string {
  if (x.numerator === 0n) return '0';
  const { numerator, denominator, exponent } = stripped(x);
  const below = scaled(denominator, integer.negate(exponent));
  return `${integer.decimal(scaled(numerator, exponent))}${below === 1n ? '' : `/${integer.decimal(below)}`}`;
}
