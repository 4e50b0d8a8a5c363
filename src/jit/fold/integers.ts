/** Integer arithmetic on operands that may be unknown. Each result carries the range that follows from theirs. */
import * as integer from '../../runtime/integer.js';
import { normalise, type Int } from '../../runtime/integer.js';
import type { Builder } from '../residual/builder.js';
import { BOOLEAN, Term, UNBOUNDED, type IntOperand, type Sort, type Test } from '../residual/term.js';
import { askOfChoices, not } from './logic.js';
import { atCorners, exactLog2, hull, isNatural, liesIn, rangeOf, WIDEST_NARROWED, within } from './ranges.js';

export function integerTerm(code: Builder, op: string, args: Term['args'], sort: Sort): IntOperand {
  const range = sort.kind === 'integer' ? sort.range : undefined;
  return range && range[0] === range[1] ? normalise(range[0]) : code.pure(op, args, sort);
}

export function add(code: Builder, a: IntOperand, b: IntOperand): IntOperand {
  if (!(a instanceof Term)) return b instanceof Term ? add(code, b, a) : integer.add(a, b);
  if (b === 0) return a;
  if (!(b instanceof Term) && a.op === 'add' && !(a.args[1] instanceof Term))
    return add(code, a.args[0] as Term, integer.add(a.args[1] as Int, b));
  return integerTerm(
    code,
    'add',
    [a, b],
    atCorners(a, b, (x, y) => x + y),
  );
}

export function subtract(code: Builder, a: IntOperand, b: IntOperand): IntOperand {
  if (!(b instanceof Term)) return add(code, a, integer.negate(b));
  if (a === b) return 0;
  return integerTerm(
    code,
    'sub',
    [a, b],
    atCorners(a, b, (x, y) => x - y),
  );
}

export function multiply(code: Builder, a: IntOperand, b: IntOperand): IntOperand {
  if (!(a instanceof Term)) return b instanceof Term ? multiply(code, b, a) : integer.multiply(a, b);
  if (b === 0 || b === 1) return b === 0 ? 0 : a;
  return integerTerm(
    code,
    'mul',
    [a, b],
    atCorners(a, b, (x, y) => x * y),
  );
}

/** A negative amount shifts the other way, as in the runtime. */
export function shiftLeft(code: Builder, value: IntOperand, amount: IntOperand): IntOperand {
  if (!(amount instanceof Term)) {
    if (amount < 0) return shiftRight(code, value, integer.negate(amount));
    if (!(value instanceof Term)) return integer.shiftLeft(value, amount);
    if (amount <= WIDEST_NARROWED) return multiply(code, value, integer.shiftLeft(1, amount));
  }
  const isSmall = liesIn(amount, 0n, BigInt(WIDEST_NARROWED));
  return integerTerm(
    code,
    'shl',
    [value, amount],
    isSmall ? atCorners(value, amount, (x, n) => x << n) : UNBOUNDED,
  );
}

export function shiftRight(code: Builder, value: IntOperand, amount: IntOperand): IntOperand {
  if (!(amount instanceof Term)) {
    if (amount <= 0) return amount === 0 ? value : shiftLeft(code, value, integer.negate(amount));
    if (!(value instanceof Term)) return integer.shiftRight(value, amount);
  }
  const isSmall = liesIn(amount, 0n, 0x7fff_ffffn);
  return integerTerm(
    code,
    'shr',
    [value, amount],
    isSmall ? atCorners(value, amount, (x, n) => x >> n) : UNBOUNDED,
  );
}

/** The value where the code has checked that it is at least `low`, and at most `high` if that is given. */
export function checked(code: Builder, value: IntOperand, low: number, high?: number): IntOperand {
  code.guard(not(code, less(code, value, low)));
  if (high !== undefined) code.guard(not(code, less(code, high, value)));
  const range = rangeOf(value);
  const top = high === undefined || (range && range[1] < high) ? range?.[1] : BigInt(high);
  if (top === undefined || liesIn(value, BigInt(low), top)) return value;
  return code.read('same', [value], within(range && range[0] > low ? range[0] : BigInt(low), top));
}

function magnitude(value: IntOperand): bigint | undefined {
  const range = rangeOf(value);
  return range && (-range[0] > range[1] ? -range[0] : range[1]);
}

/** The divisor has been checked. `quot` rounds towards zero, and `div` down. */
export function divide(code: Builder, op: 'div' | 'quot', a: IntOperand, b: IntOperand): IntOperand {
  const natural = isNatural(a) && isNatural(b);
  const shift = exactLog2(b);
  if (shift !== undefined && (op === 'div' || natural)) return shiftRight(code, a, shift);
  const most = magnitude(a);
  const sort = most === undefined ? UNBOUNDED : within(natural ? 0n : -most, most);
  return integerTerm(code, op, [a, b], sort);
}

/** `rem` takes the sign of the dividend, and `mod` that of the divisor. */
export function modulo(code: Builder, op: 'mod' | 'rem', a: IntOperand, b: IntOperand): IntOperand {
  const most = magnitude(b);
  const natural = isNatural(op === 'mod' ? b : a);
  if (isNatural(b) && liesIn(a, 0n, rangeOf(b)![0] - 1n)) return a;
  const sort = most === undefined ? UNBOUNDED : within(natural ? 0n : 1n - most, most - 1n);
  return integerTerm(code, op, [a, b], sort);
}

export function less(code: Builder, a: IntOperand, b: IntOperand): Test {
  if (!(a instanceof Term || b instanceof Term)) return a < b;
  const [left, right] = [rangeOf(a), rangeOf(b)];
  if (left && right && left[1] < right[0]) return true;
  if (a === b || (left && right && left[0] >= right[1])) return false;
  return (
    (b instanceof Term ? undefined : askOfChoices(code, a, (choice) => (choice as Int) < b)) ??
    code.pure('lt', [a, b], BOOLEAN)
  );
}

export function equal(code: Builder, a: IntOperand, b: IntOperand): Test {
  if (a === b) return true;
  if (!(a instanceof Term)) return b instanceof Term && equal(code, b, a);
  const [left, right] = [rangeOf(a), rangeOf(b)];
  if (left && right && (left[1] < right[0] || right[1] < left[0])) return false;
  return (
    (b instanceof Term ? undefined : askOfChoices(code, a, (choice) => choice === b)) ??
    code.pure('eq', [a, b], BOOLEAN)
  );
}

export function select(code: Builder, test: Test, a: IntOperand, b: IntOperand): IntOperand {
  if (typeof test === 'boolean' || a === b) return test ? a : b;
  return code.pure('select', [test, a, b], hull([a, b]));
}
