/** What each operator means for each pair of operand types. */
import type { BinaryOperator } from '../../parser/ast.js';
import * as bits from '../../runtime/bits.js';
import type { Bits } from '../../runtime/bits.js';
import * as integer from '../../runtime/integer.js';
import type { Int } from '../../runtime/integer.js';
import { budget, pastLimit, spend } from '../../runtime/limits.js';
import * as real from '../../runtime/real.js';
import type { Real } from '../../runtime/real.js';
import { equal, format, type Value } from '../../runtime/value.js';
import { accepts, BITS, BOOLEAN, INTEGER, REAL, STRING, type Type } from '../types.js';

export interface Operation {
  readonly type: Type;
  readonly apply: (left: Value, right: Value) => Value;
}

type Table<Left, Right> = Partial<Record<BinaryOperator, (left: Left, right: Right) => Value>>;

const ON_INTEGERS: Table<Int, Int> = {
  add: integer.add,
  sub: integer.subtract,
  mul: integer.multiply,
  pow: integer.power,
  shl: (a, b) => integer.shiftLeft(a, integer.shiftAmount(b)),
  shr: (a, b) => integer.shiftRight(a, integer.shiftAmount(b)),
  signedShl: integer.shiftLeft,
  signedShr: integer.shiftRight,
  exactDiv: integer.exactDiv,
  positiveDiv: (a, b) => integer.floorDiv(a, integer.positiveDivisor(b)),
  positiveMod: (a, b) => integer.floorMod(a, integer.positiveDivisor(b)),
  floorDiv: integer.floorDiv,
  floorMod: integer.floorMod,
  quot: integer.quotient,
  rem: integer.remainder,
  lt: (a, b) => integer.compare(a, b) < 0,
  le: (a, b) => integer.compare(a, b) <= 0,
  gt: (a, b) => integer.compare(a, b) > 0,
  ge: (a, b) => integer.compare(a, b) >= 0,
};

const ON_REALS: Table<Real, Real> = {
  add: real.add,
  sub: real.subtract,
  mul: real.multiply,
  realDiv: real.divide,
  lt: (a, b) => real.compare(a, b) < 0,
  le: (a, b) => real.compare(a, b) <= 0,
  gt: (a, b) => real.compare(a, b) > 0,
  ge: (a, b) => real.compare(a, b) >= 0,
};

const ON_BITS: Table<Bits, Bits> = {
  add: (a, b) => (bits.sameWidth(a, b), bits.plus(a, b.value)),
  sub: (a, b) => (bits.sameWidth(a, b), bits.plus(a, -b.value)),
  mul: (a, b) => bits.fromInt(bits.sameWidth(a, b), integer.multiply(a.value, b.value)),
  bitAnd: bits.and,
  bitOr: bits.or,
  bitXor: bits.xor,
  concat: bits.concat,
  eq: bits.equal,
  ne: (a, b) => !bits.equal(a, b),
};

const ON_BITS_AND_INTEGER: Table<Bits, Int> = {
  add: bits.plus,
  sub: (a, b) => bits.plus(a, -b),
};

const ON_INTEGER_AND_BITS: Table<Int, Bits> = {
  add: (a, b) => bits.plus(b, a),
  sub: (a, b) => bits.fromInt(b.width, integer.subtract(a, b.value)),
};

const COMPARISONS = new Set<BinaryOperator>(['eq', 'ne', 'lt', 'le', 'gt', 'ge']);

function append(a: Value, b: Value): string {
  const text = format(a) + format(b);
  if (text.length > budget.limits.array) throw pastLimit('array', 'this string is too long');
  spend(text.length >>> 3);
  return text;
}

function toReal(value: Value): Real {
  return typeof value === 'object' ? (value as Real) : real.fromInt(value as Int);
}

export function findOperation(operator: BinaryOperator, left: Type, right: Type): Operation | undefined {
  const from = (type: Type, table: Table<never, never>): Operation | undefined => {
    const apply = table[operator] as Operation['apply'] | undefined;
    return apply && { type: COMPARISONS.has(operator) ? BOOLEAN : type, apply };
  };
  const typed = (): Operation | undefined => {
    switch (`${left.kind} ${right.kind}`) {
      case 'integer integer':
        return operator === 'realDiv' ? promoted() : from(INTEGER, ON_INTEGERS);
      case 'real real':
        return from(REAL, ON_REALS);
      case 'real integer':
        return from(REAL, { pow: real.power }) ?? promoted();
      case 'integer real':
        return promoted();
      case 'bits bits':
        return from(BITS, ON_BITS);
      case 'bits integer':
        return from(BITS, ON_BITS_AND_INTEGER);
      case 'integer bits':
        return from(BITS, ON_INTEGER_AND_BITS);
      case 'boolean boolean':
        return from(BOOLEAN, { iff: equal });
    }
    return undefined;
  };
  const promoted = (): Operation | undefined => {
    const exact = from(REAL, ON_REALS);
    return exact && { type: exact.type, apply: (a, b) => exact.apply(toReal(a), toReal(b)) };
  };
  const joinsText =
    operator === 'append' || (operator === 'concat' && (left.kind === 'string' || right.kind === 'string'));
  if (joinsText) return { type: STRING, apply: append };
  const comparable = accepts(left, right) || accepts(right, left);
  return typed() ?? (comparable ? from(BOOLEAN, { eq: equal, ne: (a, b) => !equal(a, b) }) : undefined);
}
