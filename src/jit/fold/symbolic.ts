/** A value as the specialiser holds it: known, unknown, or a record, array or tuple with parts of either kind. */
import { Bits } from '../../runtime/bits.js';
import { Real } from '../../runtime/real.js';
import { RecordValue, type Value } from '../../runtime/value.js';
import type { Builder } from '../residual/builder.js';
import { Fallback } from '../residual/fallback.js';
import { isDynamic, keyOf, Term, Vector, type Scalar, type Sort } from '../residual/term.js';
import { boxed, Scaled } from './reals.js';
import { sameBits, vectorOf } from './vectors.js';

/** Aggregates are never changed in place, so they can be shared. A RecordValue's fields are Symbolic too. */
export type Symbolic = Scalar | Scaled | RecordValue | Symbolic[];

export function partsOf(value: Symbolic): readonly Symbolic[] | undefined {
  return value instanceof RecordValue ? value.fields : Array.isArray(value) ? value : undefined;
}

export function withParts(like: Symbolic, parts: Symbolic[]): Symbolic {
  return like instanceof RecordValue ? new RecordValue(like.shape, parts as Value[]) : parts;
}

export function isKnown(value: Symbolic): value is Value {
  if (typeof value !== 'object' || value instanceof Bits) return true;
  return !isDynamic(value) && !(value instanceof Scaled) && (partsOf(value)?.every(isKnown) ?? true);
}

export function isBits(value: Symbolic): value is Bits | Vector {
  return value instanceof Bits || value instanceof Vector;
}

export function kindOf(value: Scalar | Scaled): Sort['kind'] {
  if (value instanceof Term) return value.sort.kind;
  if (typeof value === 'object') return isBits(value) ? 'bits' : 'boxed';
  return typeof value === 'string' ? 'boxed' : typeof value === 'boolean' ? 'boolean' : 'integer';
}

export function sameValue(a: Symbolic, b: Symbolic): boolean {
  if (a === b) return true;
  if (isBits(a)) return isBits(b) && sameBits(a, b);
  if (a instanceof Real) return b instanceof Real && keyOf(a) === keyOf(b);
  if (a instanceof Scaled)
    return b instanceof Scaled && a.mantissa === b.mantissa && a.exponent === b.exponent;
  const [left, right] = [partsOf(a), partsOf(b)];
  return !!left && left.length === right?.length && left.every((part, i) => sameValue(part, right[i]));
}

export function valueOfTerm(term: Term): Scalar {
  return term.sort.kind === 'bits' ? vectorOf(term) : term;
}

/** As an operand of residual code, which has no aggregates. */
export function scalarOf(code: Builder, value: Symbolic): Scalar {
  if (partsOf(value)) throw new Fallback('a record or an array that is needed whole');
  return value instanceof Scaled ? boxed(code, value) : (value as Scalar);
}

/** What the tree-walker spends on copying it. */
export function sizeOf(value: Symbolic): number {
  return partsOf(value)?.reduce<number>((total, part) => total + sizeOf(part), 8) ?? 1;
}
