/** Operations on bitvectors that may be unknown, and the ways between them and integers. Widths agree already. */
import * as bits from '../../runtime/bits.js';
import { Bits } from '../../runtime/bits.js';
import { big, bitLength } from '../../runtime/integer.js';
import type { Builder } from '../residual/builder.js';
import {
  BOOLEAN,
  Term,
  Vector,
  type BitsOperand,
  type IntOperand,
  type Scalar,
  type Test,
} from '../residual/term.js';
import { checked, integerTerm, select as selectInteger } from './integers.js';
import { and, askOfChoices } from './logic.js';
import { isNatural, liesIn, rangeOf, within } from './ranges.js';
import {
  bitsSort,
  commonStretches,
  join,
  piecesOf,
  replace,
  sameBits,
  slice,
  vectorOf,
  wholeTerm,
  withoutLeadingZeros,
  zeroExtend,
} from './vectors.js';

/** A constant mask with more runs than this costs less as one operation than as pieces. */
const MOST_RUNS = 3;

function term(code: Builder, op: string, args: readonly Scalar[], width: number): BitsOperand {
  return width === 0 ? bits.zeros(0) : vectorOf(code.pure(op, args, bitsSort(width)));
}

export function select(code: Builder, test: Test, a: BitsOperand, b: BitsOperand): BitsOperand {
  if (typeof test === 'boolean' || sameBits(a, b)) return test ? a : b;
  return term(code, 'select', [test, a, b], a.width);
}

/** A choice between two constants stays one through an operation with constants. */
function choicesOf(value: BitsOperand): [Term, Bits, Bits] | undefined {
  const choice = wholeTerm(value);
  if (choice?.op !== 'select') return undefined;
  const [test, a, b] = choice.args;
  return a instanceof Bits && b instanceof Bits ? [test as Term, a, b] : undefined;
}

export function invert(code: Builder, value: BitsOperand): BitsOperand {
  if (value instanceof Bits) return bits.invert(value);
  const choices = choicesOf(value);
  if (choices) return select(code, choices[0], bits.invert(choices[1]), bits.invert(choices[2]));
  const whole = wholeTerm(value);
  return whole?.op === 'invert' ? (whole.args[0] as BitsOperand) : term(code, 'invert', [value], value.width);
}

function runsOf({ width, value }: Bits): [low: number, width: number, set: boolean][] {
  const digits = [...value.toString(2).padStart(width, '0')].reverse().join('');
  return [...digits.matchAll(/0+|1+/g)].map((run) => [run.index, run[0].length, run[0][0] === '1']);
}

/** `value AND mask` as pieces, however many that makes, so that what is known of each stays known. */
export function masked(value: BitsOperand, mask: Bits): BitsOperand {
  return join(
    ...runsOf(mask).map(([low, width, set]) => (set ? slice(value, low, width) : bits.zeros(width))),
  );
}

export function bitwise(
  code: Builder,
  op: 'and' | 'or' | 'xor',
  a: BitsOperand,
  b: BitsOperand,
): BitsOperand {
  if (a instanceof Bits) return b instanceof Bits ? bits[op](a, b) : bitwise(code, op, b, a);
  if (sameBits(a, b)) return op === 'xor' ? bits.zeros(a.width) : a;
  const runs = b instanceof Bits ? runsOf(b) : [];
  if (b instanceof Bits && runs.length <= (op === 'xor' ? 1 : MOST_RUNS)) {
    const parts = runs.map(([low, width, set]) => {
      if (set === (op === 'and')) return slice(a, low, width);
      return op === 'xor' ? invert(code, slice(a, low, width)) : slice(b, low, width);
    });
    return join(...parts);
  }
  // Fields that are merged by OR each meet only constants, and so stay apart.
  const stretches = commonStretches([a, b]).map(([low, width]) => [
    slice(a, low, width),
    slice(b, low, width),
  ]);
  if (
    op !== 'xor' &&
    b instanceof Vector &&
    stretches.every((pair) => pair.some((part) => part instanceof Bits))
  )
    return join(...stretches.map(([x, y]) => bitwise(code, op, x, y)));
  return term(code, op, [a, b], a.width);
}

export function arithmetic(
  code: Builder,
  op: 'add' | 'sub' | 'mul',
  a: BitsOperand,
  b: BitsOperand,
): BitsOperand {
  if (b instanceof Bits && op !== 'mul') {
    const addend = op === 'add' ? b.value : -b.value;
    if (a instanceof Bits) return bits.plus(a, addend);
    if (bits.isZero(b)) return a;
    const sum = wholeTerm(a);
    if (sum?.op === 'add' && sum.args[1] instanceof Bits)
      return arithmetic(code, 'add', sum.args[0] as BitsOperand, bits.plus(sum.args[1], addend));
  }
  if (a instanceof Bits && b instanceof Vector && op === 'add') return arithmetic(code, op, b, a);
  return term(code, op, [a, b], a.width);
}

export function signExtend(code: Builder, value: BitsOperand, width: number): BitsOperand {
  if (value instanceof Bits) return bits.signExtend(value, width);
  if (width === value.width) return value;
  const top = slice(value, value.width - 1, 1);
  if (top instanceof Bits) return join(value, bits.signExtend(top, width - value.width));
  return term(code, 'signExtend', [value], width);
}

export function equal(code: Builder, a: BitsOperand, b: BitsOperand): Test {
  if (sameBits(a, b)) return true;
  if (a instanceof Bits) return b instanceof Vector && equal(code, b, a);
  const isSettled = ([low, width]: [number, number]): boolean =>
    slice(a, low, width) instanceof Bits && slice(b, low, width) instanceof Bits;
  const stretches = commonStretches([a, b]);
  if (stretches.length > 1 && stretches.length <= 4 && stretches.some(isSettled)) {
    const tests = stretches.map(([low, width]) => equal(code, slice(a, low, width), slice(b, low, width)));
    return tests.reduce((all, test) => and(code, all, test));
  }
  return (
    (b instanceof Bits
      ? askOfChoices(code, wholeTerm(a), (choice) => sameBits(choice as Bits, b))
      : undefined) ?? code.pure('eq', [a, b], BOOLEAN)
  );
}

export function unsigned(code: Builder, given: BitsOperand): IntOperand {
  if (given instanceof Bits) return bits.unsigned(given);
  const value = withoutLeadingZeros(given);
  const choices = choicesOf(value);
  if (choices) return selectInteger(code, choices[0], bits.unsigned(choices[1]), bits.unsigned(choices[2]));
  const [whole, most] = [wholeTerm(value), (1n << BigInt(value.width)) - 1n];
  if (whole?.op === 'ofInteger' && liesIn(whole.args[0] as Term, 0n, most)) return whole.args[0] as Term;
  return integerTerm(code, 'unsigned', [value], within(0n, most));
}

export function signed(code: Builder, value: BitsOperand): IntOperand {
  if (value instanceof Bits) return bits.signed(value);
  if (withoutLeadingZeros(value) !== value) return unsigned(code, value);
  const whole = wholeTerm(value);
  if (whole?.op === 'signExtend') return signed(code, whole.args[0] as BitsOperand);
  const half = 1n << BigInt(value.width - 1);
  return integerTerm(code, 'signed', [value], within(-half, half - 1n));
}

/** The low bits of an integer, in two's complement. */
export function ofInteger(code: Builder, value: IntOperand, width: number): BitsOperand {
  if (!(value instanceof Term)) return bits.fromInt(width, value);
  if (value.op === 'unsigned' || value.op === 'signed') {
    const source = value.args[0] as BitsOperand;
    if (width <= source.width) return slice(source, 0, width);
    return value.op === 'signed' ? signExtend(code, source, width) : zeroExtend(source, width);
  }
  const needed = isNatural(value) ? Math.min(bitLength(rangeOf(value)![1]), width) : width;
  return zeroExtend(term(code, 'ofInteger', [value], needed), width);
}

/** The amount has been checked not to be negative. */
export function shift(code: Builder, op: 'shl' | 'shr', value: BitsOperand, amount: IntOperand): BitsOperand {
  const { width } = value;
  if (amount instanceof Term) return term(code, op, [value, checked(code, amount, 0, 0x7fff_ffff)], width);
  const by = Number(big(amount) < width ? amount : width);
  if (op === 'shl') return join(bits.zeros(by), slice(value, 0, width - by));
  return zeroExtend(slice(value, by, width - by), width);
}

/** A slice whose position may be unknown. */
export function extract(code: Builder, value: BitsOperand, low: IntOperand, width: number): BitsOperand {
  const position = checked(code, low, 0, value.width - width);
  if (!(position instanceof Term)) return slice(value, position as number, width);
  return term(code, 'extract', [value, position], width);
}

export function insert(code: Builder, value: BitsOperand, low: IntOperand, part: BitsOperand): BitsOperand {
  const position = checked(code, low, 0, value.width - part.width);
  if (!(position instanceof Term)) return replace(value, position as number, part);
  return part.width === 0 ? value : term(code, 'insert', [value, position, part], value.width);
}

export function replicate(code: Builder, value: BitsOperand, width: number): BitsOperand {
  if (value.width === 1) return signExtend(code, value, width);
  const single = piecesOf(value).length > 4 ? term(code, 'same', [value], value.width) : value;
  return join(...Array.from({ length: width / value.width }, () => single));
}
