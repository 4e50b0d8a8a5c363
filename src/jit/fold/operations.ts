/** Each of the runtime's operations, for operands of which at least one is unknown. */
import * as integer from '../../runtime/integer.js';
import { BINARY_OPERATIONS, type BinaryOperation, type UnaryOperation } from '../../runtime/operations.js';
import { Real } from '../../runtime/real.js';
import type { Builder } from '../residual/builder.js';
import { Fallback } from '../residual/fallback.js';
import {
  BOOLEAN,
  BOXED,
  Term,
  UNBOUNDED,
  type BitsOperand,
  type IntOperand,
  type Test,
} from '../residual/term.js';
import * as bitvectors from './bitvectors.js';
import { callRuntime } from './calls.js';
import * as integers from './integers.js';
import { and, askOfChoices, equalTests, not } from './logic.js';
import { exactLog2, isNatural } from './ranges.js';
import * as reals from './reals.js';
import { Scaled, type RealOperand } from './reals.js';
import { isBits, kindOf, partsOf, scalarOf, type Symbolic } from './symbolic.js';
import { join } from './vectors.js';

type Unary = (code: Builder, operand: never) => Symbolic;
type Binary<A = never, B = A, Result = Symbolic> = (code: Builder, left: A, right: B) => Result;

export const UNARY_FOLDS: Record<UnaryOperation, Unary> = {
  'boolean.not': not,
  'integer.neg': (code, a: IntOperand) => integers.subtract(code, 0, a),
  'integer.toReal': (_, a: IntOperand) => reals.scaled(a, 0),
  'real.neg': reals.negate,
  'bits.not': bitvectors.invert,
  'bits.width': (_, a: BitsOperand) => a.width,
  'array.length': (_, a: Symbolic[]) => a.length,
};

function negated<A>(test: Binary<A, A, Test>): Binary<A, A, Test> {
  return (code, a, b) => not(code, test(code, a, b));
}

function swapped<A, Result>(fold: Binary<A, A, Result>): Binary<A, A, Result> {
  return (code, a, b) => fold(code, b, a);
}

function ofOneWidth<Result>(
  fold: Binary<BitsOperand, BitsOperand, Result>,
): Binary<BitsOperand, BitsOperand, Result> {
  return (code, a, b) => {
    if (a.width !== b.width) throw new Fallback('a width mismatch');
    return fold(code, a, b);
  };
}

function nonzero(code: Builder, divisor: IntOperand): IntOperand {
  code.guard(not(code, integers.equal(code, divisor, 0)));
  return divisor;
}

function modulo(code: Builder, op: 'mod' | 'rem', a: IntOperand, b: IntOperand): IntOperand {
  const width = exactLog2(b);
  if (width === undefined || !(op === 'mod' || isNatural(a))) return integers.modulo(code, op, a, b);
  return bitvectors.unsigned(code, bitvectors.ofInteger(code, a, width));
}

function power(code: Builder, base: IntOperand, exponent: IntOperand): IntOperand {
  if (base === 2) return integers.shiftLeft(code, 1, integers.checked(code, exponent, 0));
  return callRuntime(code, integer.power, '^', [base, exponent], UNBOUNDED);
}

function equalLabels(code: Builder, a: string | Term, b: string | Term): Test {
  if (a === b) return true;
  if (!(a instanceof Term)) return b instanceof Term && equalLabels(code, b, a);
  return (
    (b instanceof Term ? undefined : askOfChoices(code, a, (choice) => choice === b)) ??
    code.pure('eq', [a, b], BOOLEAN)
  );
}

const equalBits = ofOneWidth(bitvectors.equal);
const equalReals: Binary<RealOperand, RealOperand, Test> = (code, a, b) =>
  integers.equal(code, reals.compare(code, a, b), 0);
const lessReal: Binary<RealOperand, RealOperand, Test> = (code, a, b) =>
  integers.less(code, reals.compare(code, a, b), 0);
const greaterReal: Binary<RealOperand, RealOperand, Test> = (code, a, b) =>
  integers.less(code, 0, reals.compare(code, a, b));

function equalValues(code: Builder, a: Symbolic, b: Symbolic): Test {
  const [left, right] = [partsOf(a), partsOf(b)];
  if (left && right) {
    if (left.length !== right.length) return false;
    return left.reduce<Test>((all, part, i) => and(code, all, equalValues(code, part, right[i])), true);
  }
  if (isBits(a)) return equalBits(code, a, b as BitsOperand);
  if ([a, b].some((value) => value instanceof Real || value instanceof Scaled))
    return equalReals(code, a as RealOperand, b as RealOperand);
  const kind = kindOf(a as Term);
  if (kind === 'integer') return integers.equal(code, a as IntOperand, b as IntOperand);
  if (kind === 'boolean') return equalTests(code, a as Test, b as Test);
  return callRuntime(code, BINARY_OPERATIONS['any.eq'], '==', [a as Term, b as Term], BOOLEAN, false);
}

const withInteger =
  (op: 'add' | 'sub'): Binary<BitsOperand, IntOperand> =>
  (code, a, b) =>
    bitvectors.arithmetic(code, op, a, bitvectors.ofInteger(code, b, a.width));

export const BINARY_FOLDS: Record<BinaryOperation, Binary> = {
  'integer.add': integers.add,
  'integer.sub': integers.subtract,
  'integer.mul': integers.multiply,
  'integer.pow': power,
  'integer.shl': (code, a, b) => integers.shiftLeft(code, a, integers.checked(code, b, 0)),
  'integer.shr': (code, a, b) => integers.shiftRight(code, a, integers.checked(code, b, 0)),
  'integer.signedShl': integers.shiftLeft,
  'integer.signedShr': integers.shiftRight,
  'integer.exactDiv': (code, a, b) => {
    const divisor = integers.checked(code, b, 1);
    code.guard(integers.equal(code, modulo(code, 'mod', a, divisor), 0));
    return integers.divide(code, 'div', a, divisor);
  },
  'integer.positiveDiv': (code, a, b) => integers.divide(code, 'div', a, integers.checked(code, b, 1)),
  'integer.positiveMod': (code, a, b) => modulo(code, 'mod', a, integers.checked(code, b, 1)),
  'integer.floorDiv': (code, a, b) => integers.divide(code, 'div', a, nonzero(code, b)),
  'integer.floorMod': (code, a, b) => modulo(code, 'mod', a, nonzero(code, b)),
  'integer.quot': (code, a, b) => integers.divide(code, 'quot', a, nonzero(code, b)),
  'integer.rem': (code, a, b) => modulo(code, 'rem', a, nonzero(code, b)),
  'integer.eq': integers.equal,
  'integer.ne': negated(integers.equal),
  'integer.lt': integers.less,
  'integer.le': negated(swapped(integers.less)),
  'integer.gt': swapped(integers.less),
  'integer.ge': negated(integers.less),

  'real.add': reals.add,
  'real.sub': (code, a, b) => reals.add(code, a, reals.negate(code, b)),
  'real.mul': reals.multiply,
  'real.realDiv': reals.divide,
  'real.eq': equalReals,
  'real.ne': negated(equalReals),
  'real.lt': lessReal,
  'real.le': negated(greaterReal),
  'real.gt': greaterReal,
  'real.ge': negated(lessReal),
  'real,integer.pow': reals.power,

  'bits.add': ofOneWidth((code, a, b) => bitvectors.arithmetic(code, 'add', a, b)),
  'bits.sub': ofOneWidth((code, a, b) => bitvectors.arithmetic(code, 'sub', a, b)),
  'bits.mul': ofOneWidth((code, a, b) => bitvectors.arithmetic(code, 'mul', a, b)),
  'bits.bitAnd': ofOneWidth((code, a, b) => bitvectors.bitwise(code, 'and', a, b)),
  'bits.bitOr': ofOneWidth((code, a, b) => bitvectors.bitwise(code, 'or', a, b)),
  'bits.bitXor': ofOneWidth((code, a, b) => bitvectors.bitwise(code, 'xor', a, b)),
  'bits.concat': (_, a, b) => join(b, a),
  'bits.eq': equalBits,
  'bits.ne': negated(equalBits),
  'bits,integer.add': withInteger('add'),
  'bits,integer.sub': withInteger('sub'),
  'integer,bits.add': (code, a, b) => withInteger('add')(code, b, a),
  'integer,bits.sub': (code, a, b: BitsOperand) =>
    bitvectors.arithmetic(code, 'sub', bitvectors.ofInteger(code, a, b.width), b),

  'boolean.eq': equalTests,
  'boolean.ne': negated(equalTests),
  'boolean.iff': equalTests,
  'enumeration.eq': equalLabels,
  'enumeration.ne': negated(equalLabels),

  'any.eq': equalValues,
  'any.ne': negated(equalValues),
  'any.append': (code, a, b) =>
    callRuntime(code, BINARY_OPERATIONS['any.append'], '++', [scalarOf(code, a), scalarOf(code, b)], BOXED),
};
