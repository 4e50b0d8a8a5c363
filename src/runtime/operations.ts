/** What each operator does, once typing has chosen by the kinds of its operands. All are pure, and some can fail. */
import * as bits from './bits.js';
import type { Bits } from './bits.js';
import * as integer from './integer.js';
import type { Int } from './integer.js';
import { budget, pastLimit, spend } from './limits.js';
import * as real from './real.js';
import type { Real } from './real.js';
import { equal, format, type Value } from './value.js';

const UNARY = {
  'boolean.not': (a: boolean) => !a,
  'integer.neg': integer.negate,
  'integer.toReal': real.fromInt,
  'real.neg': real.negate,
  'bits.not': bits.invert,
  'bits.width': (a: Bits) => a.width,
  'array.length': (a: Value[]) => a.length,
};

function append(a: Value, b: Value): string {
  const text = format(a) + format(b);
  if (text.length > budget.limits.array) throw pastLimit('array', 'this string is too long');
  spend(text.length >>> 3);
  return text;
}

/** A name is the kind of the operands, then the operator as the syntax tree calls it. */
const BINARY = {
  'integer.add': integer.add,
  'integer.sub': integer.subtract,
  'integer.mul': integer.multiply,
  'integer.pow': integer.power,
  'integer.shl': (a: Int, b: Int) => integer.shiftLeft(a, integer.shiftAmount(b)),
  'integer.shr': (a: Int, b: Int) => integer.shiftRight(a, integer.shiftAmount(b)),
  'integer.signedShl': integer.shiftLeft,
  'integer.signedShr': integer.shiftRight,
  'integer.exactDiv': integer.exactDiv,
  'integer.positiveDiv': (a: Int, b: Int) => integer.floorDiv(a, integer.positiveDivisor(b)),
  'integer.positiveMod': (a: Int, b: Int) => integer.floorMod(a, integer.positiveDivisor(b)),
  'integer.floorDiv': integer.floorDiv,
  'integer.floorMod': integer.floorMod,
  'integer.quot': integer.quotient,
  'integer.rem': integer.remainder,
  'integer.eq': (a: Int, b: Int) => equal(a, b),
  'integer.ne': (a: Int, b: Int) => !equal(a, b),
  'integer.lt': (a: Int, b: Int) => integer.compare(a, b) < 0,
  'integer.le': (a: Int, b: Int) => integer.compare(a, b) <= 0,
  'integer.gt': (a: Int, b: Int) => integer.compare(a, b) > 0,
  'integer.ge': (a: Int, b: Int) => integer.compare(a, b) >= 0,

  'real.add': real.add,
  'real.sub': real.subtract,
  'real.mul': real.multiply,
  'real.realDiv': real.divide,
  'real.eq': (a: Real, b: Real) => real.compare(a, b) === 0,
  'real.ne': (a: Real, b: Real) => real.compare(a, b) !== 0,
  'real.lt': (a: Real, b: Real) => real.compare(a, b) < 0,
  'real.le': (a: Real, b: Real) => real.compare(a, b) <= 0,
  'real.gt': (a: Real, b: Real) => real.compare(a, b) > 0,
  'real.ge': (a: Real, b: Real) => real.compare(a, b) >= 0,
  'real,integer.pow': real.power,

  'bits.add': (a: Bits, b: Bits) => (bits.sameWidth(a, b), bits.plus(a, b.value)),
  'bits.sub': (a: Bits, b: Bits) => (bits.sameWidth(a, b), bits.plus(a, -b.value)),
  'bits.mul': (a: Bits, b: Bits) => bits.fromInt(bits.sameWidth(a, b), integer.multiply(a.value, b.value)),
  'bits.bitAnd': bits.and,
  'bits.bitOr': bits.or,
  'bits.bitXor': bits.xor,
  'bits.concat': bits.concat,
  'bits.eq': bits.equal,
  'bits.ne': (a: Bits, b: Bits) => !bits.equal(a, b),
  'bits,integer.add': bits.plus,
  'bits,integer.sub': (a: Bits, b: Int) => bits.plus(a, -b),
  'integer,bits.add': (a: Int, b: Bits) => bits.plus(b, a),
  'integer,bits.sub': (a: Int, b: Bits) => bits.fromInt(b.width, integer.subtract(a, b.value)),

  'boolean.eq': (a: boolean, b: boolean) => a === b,
  'boolean.ne': (a: boolean, b: boolean) => a !== b,
  'boolean.iff': (a: boolean, b: boolean) => a === b,
  'enumeration.eq': (a: string, b: string) => a === b,
  'enumeration.ne': (a: string, b: string) => a !== b,

  // Strings, records, arrays and tuples.
  'any.eq': equal,
  'any.ne': (a: Value, b: Value) => !equal(a, b),
  'any.append': append,
};

export type UnaryOperation = keyof typeof UNARY;
export type BinaryOperation = keyof typeof BINARY;

export const UNARY_OPERATIONS = UNARY as Record<UnaryOperation, (operand: Value) => Value>;
export const BINARY_OPERATIONS = BINARY as Record<BinaryOperation, (left: Value, right: Value) => Value>;
