/**
 * Floating point reaches only reals of the form m * 2^e, until it divides. Holding such a real as those two
 * integers turns most of its arithmetic into sums of exponents.
 */
import * as integer from '../../runtime/integer.js';
import { big, normalise, type Int } from '../../runtime/integer.js';
import * as real from '../../runtime/real.js';
import { Real } from '../../runtime/real.js';
import type { Builder } from '../residual/builder.js';
import { BOXED, Term, UNBOUNDED, type IntOperand, type Test } from '../residual/term.js';
import { callRuntime } from './calls.js';
import * as integers from './integers.js';
import { not } from './logic.js';
import { exactLog2, rangeOf, within } from './ranges.js';

export class Scaled {
  constructor(
    readonly mantissa: IntOperand,
    readonly exponent: IntOperand,
  ) {}
}

export type RealOperand = Real | Scaled | Term;

export function scaledOf(value: RealOperand): Scaled | undefined {
  if (value instanceof Real)
    return value.denominator === 1n ? new Scaled(normalise(value.numerator), value.exponent) : undefined;
  return value instanceof Scaled ? value : undefined;
}

function makeReal(mantissa: Int, exponent: Int): Real {
  return mantissa === 0 ? real.ZERO : new Real(big(mantissa), 1n, exponent);
}

export function scaled(mantissa: IntOperand, exponent: IntOperand): RealOperand {
  if (mantissa === 0) return real.ZERO;
  return mantissa instanceof Term || exponent instanceof Term
    ? new Scaled(mantissa, exponent)
    : makeReal(mantissa, exponent);
}

export function boxed(code: Builder, value: RealOperand): Real | Term {
  if (!(value instanceof Scaled)) return value;
  return callRuntime(code, makeReal, 'Scale', [value.mantissa, value.exponent], BOXED, false);
}

function atRuntime(
  code: Builder,
  run: (a: Real, b: Real) => Real,
  name: string,
  ...operands: RealOperand[]
): Term {
  const args = operands.map((operand) => boxed(code, operand));
  return callRuntime(code, run, name, args, BOXED, run === real.divide);
}

export function negate(code: Builder, value: RealOperand): RealOperand {
  const x = scaledOf(value);
  return x
    ? scaled(integers.subtract(code, 0, x.mantissa), x.exponent)
    : atRuntime(code, real.negate, '-', value);
}

export function add(code: Builder, a: RealOperand, b: RealOperand): RealOperand {
  const [x, y] = [scaledOf(a), scaledOf(b)];
  if (!x || !y) return atRuntime(code, real.add, '+', a, b);
  if (x.mantissa === 0 || y.mantissa === 0) return x.mantissa === 0 ? b : a;
  const exponent = integers.select(code, integers.less(code, x.exponent, y.exponent), x.exponent, y.exponent);
  const aligned = (z: Scaled): IntOperand =>
    integers.shiftLeft(code, z.mantissa, integers.subtract(code, z.exponent, exponent));
  return scaled(integers.add(code, aligned(x), aligned(y)), exponent);
}

export function multiply(code: Builder, a: RealOperand, b: RealOperand): RealOperand {
  const [x, y] = [scaledOf(a), scaledOf(b)];
  if (!x || !y) return atRuntime(code, real.multiply, '*', a, b);
  return scaled(integers.multiply(code, x.mantissa, y.mantissa), integers.add(code, x.exponent, y.exponent));
}

/** n, if the value is 2 to the power of n. */
function logOf(code: Builder, value: RealOperand): IntOperand | undefined {
  const x = scaledOf(value);
  const twos = x && exactLog2(x.mantissa);
  return twos === undefined ? undefined : integers.add(code, x!.exponent, twos);
}

export function divide(code: Builder, a: RealOperand, b: RealOperand): RealOperand {
  const [x, twos] = [scaledOf(a), logOf(code, b)];
  if (!x || twos === undefined) return atRuntime(code, real.divide, '/', a, b);
  return scaled(x.mantissa, integers.subtract(code, x.exponent, twos));
}

export function power(code: Builder, base: RealOperand, exponent: IntOperand): RealOperand {
  const twos = logOf(code, base);
  if (twos !== undefined) return scaled(1, integers.multiply(code, twos, exponent));
  return callRuntime(code, real.power, '^', [boxed(code, base), exponent], BOXED);
}

function compareScaled(a: Int, aExponent: Int, b: Int, bExponent: Int): number {
  const gap = integer.subtract(aExponent, bExponent);
  if (gap > 256 || gap < -256) return real.compare(makeReal(a, aExponent), makeReal(b, bExponent));
  return gap < 0
    ? integer.compare(a, integer.shiftLeft(b, -gap))
    : integer.compare(integer.shiftLeft(a, gap), b);
}

/** An integer with the sign of `a - b`. */
export function compare(code: Builder, a: RealOperand, b: RealOperand): IntOperand {
  const [x, y] = [scaledOf(a), scaledOf(b)];
  if (x && y?.mantissa === 0) return x.mantissa;
  const sort = within(-2n, 2n);
  if (!x || !y)
    return callRuntime(code, real.compare, 'Compare', [boxed(code, a), boxed(code, b)], sort, false);
  const args = [x.mantissa, x.exponent, y.mantissa, y.exponent];
  return callRuntime(code, compareScaled, 'CompareScaled', args, sort, false);
}

export function floor(code: Builder, value: RealOperand): IntOperand {
  const x = scaledOf(value);
  if (x) return integers.shiftLeft(code, x.mantissa, x.exponent);
  return callRuntime(code, real.floor, 'RoundDown', [value as Term], UNBOUNDED, false);
}

export function floorLog2(code: Builder, value: RealOperand): IntOperand {
  const x = scaledOf(value);
  if (!x) return callRuntime(code, real.floorLog2, 'ILog2', [value as Term], UNBOUNDED);
  const nonzero: Test = not(code, integers.equal(code, x.mantissa, 0));
  code.guard(nonzero);
  const most = rangeOf(x.mantissa) ? 256n : 1n << 29n;
  const length = callRuntime(code, integer.bitLength, 'BitLength', [x.mantissa], within(0n, most), false);
  return integers.add(code, integers.add(code, length, x.exponent), -1);
}
