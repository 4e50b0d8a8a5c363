/** The commonest types, and how types relate by their structure. Widths and constraints play no part here. */
import { spend } from '../runtime/limits.js';
import type { Expression, Type } from './tree.js';

export type { Type };

export const INTEGER: Type = { kind: 'integer' };
export const REAL: Type = { kind: 'real' };
export const BOOLEAN: Type = { kind: 'boolean' };
export const STRING: Type = { kind: 'string' };
/** Of a width that only running tells. */
export const BITS: Type = { kind: 'bits' };
export const ANY_EXCEPTION: Type = { kind: 'exception' };
export const NOTHING: Type = { kind: 'nothing' };

export function bitsType(width: Expression | undefined): Type {
  return width ? { kind: 'bits', width } : BITS;
}

export function tupleType(items: readonly Type[]): Type {
  return { kind: 'tuple', items, aggregate: items.some(isAggregate) };
}

/** Whether a value of type `given` may stand where `wanted` is declared. */
export function accepts(wanted: Type, given: Type): boolean {
  if (wanted === given) return true;
  switch (wanted.kind) {
    case 'enumeration':
      // Two layers may each declare an enumeration of one name, with different labels.
      return given.kind === 'enumeration' && (given.name === wanted.name || given.labels === wanted.labels);
    case 'exception':
      return given.kind === 'exception' || given.kind === 'record';
    case 'record':
      // What was caught may be any record, so it fits only a type whose fields cannot be read.
      if (given.kind !== 'record') return given.kind === 'exception' && wanted.fields.length === 0;
      return given.fields === wanted.fields || (!!given.supertype && accepts(wanted, given.supertype));
    case 'array':
      return (
        given.kind === 'array' &&
        (wanted.index && given.index ? accepts(wanted.index, given.index) : wanted.index === given.index) &&
        accepts(wanted.element, given.element)
      );
    case 'tuple':
      // Tuples of tuples can double in size with each line of text.
      spend(wanted.items.length);
      return (
        given.kind === 'tuple' &&
        given.items.length === wanted.items.length &&
        wanted.items.every((item, i) => accepts(item, given.items[i]))
      );
    default:
      return given.kind === wanted.kind;
  }
}

/** Whether its values hold parts that can be changed in place. */
export function isAggregate(type: Type): boolean {
  if (type.kind === 'tuple') return type.aggregate;
  return type.kind === 'record' || type.kind === 'array' || type.kind === 'exception';
}

export function describeType(type: Type): string {
  const describeItem = (item: Type): string => (item.kind === 'tuple' ? '(…)' : describeType(item));
  if (type.kind === 'tuple') return `(${type.items.map(describeItem).join(', ')})`;
  if (type.kind === 'array') return `array of ${describeType(type.element)}`;
  return type.kind === 'record' || type.kind === 'enumeration' ? type.name : type.kind;
}
