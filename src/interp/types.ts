/**
 * Static types, to the depth that resolving fields, overloads and operators needs.
 * Widths, lengths and constraints are checked as the program runs; see compile/type-code.ts.
 */
import { spend } from '../runtime/limits.js';
import type { RecordShape } from '../runtime/value.js';
import type { TypeCode } from './code.js';

export interface BitRange {
  readonly low: number;
  readonly width: number;
}

export interface BitfieldType {
  /** The most significant first. */
  readonly ranges: readonly BitRange[];
  readonly type: Type;
}

export interface EnumerationType {
  readonly kind: 'enumeration';
  readonly name: string;
  readonly labels: readonly string[];
}

export interface RecordType extends RecordShape {
  readonly kind: 'record';
  readonly fields: readonly TypeCode[];
  readonly supertype?: RecordType;
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: Type;
  readonly low: number;
  readonly index?: EnumerationType;
}

export type Type =
  | { readonly kind: 'integer' | 'real' | 'boolean' | 'string' }
  | { readonly kind: 'bits'; readonly fields?: ReadonlyMap<string, BitfieldType> }
  | { readonly kind: 'tuple'; readonly items: readonly Type[]; readonly aggregate: boolean }
  /** What a catcher with no type catches: any record. */
  | { readonly kind: 'exception' }
  | EnumerationType
  | RecordType
  | ArrayType;

export const INTEGER: Type = { kind: 'integer' };
export const REAL: Type = { kind: 'real' };
export const BOOLEAN: Type = { kind: 'boolean' };
export const STRING: Type = { kind: 'string' };
export const BITS: Type = { kind: 'bits' };

export function tupleType(items: readonly Type[]): Type {
  return { kind: 'tuple', items, aggregate: items.some(isAggregate) };
}

/** Whether a value of type `given` may stand where `wanted` is declared. */
export function accepts(wanted: Type, given: Type): boolean {
  if (wanted === given) return true;
  switch (wanted.kind) {
    case 'enumeration':
      return given.kind === 'enumeration' && given.name === wanted.name;
    case 'exception':
      return given.kind === 'exception' || given.kind === 'record';
    case 'record':
      // What was caught may be any record, so it fits only a type whose fields cannot be read.
      if (given.kind !== 'record') return given.kind === 'exception' && wanted.fields.length === 0;
      return given.supertype !== undefined && accepts(wanted, given.supertype);
    case 'array':
      return (
        given.kind === 'array' &&
        given.index?.name === wanted.index?.name &&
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
  return 'name' in type ? type.name : type.kind;
}
