/** Types as the rules see them: with symbolic widths, and with the constraints of every integer. */
import type { BitRange, RecordType } from '../../tree.js';
import { describeDomain, describeTerm } from '../symbolic/describe.js';
import type { Domain } from '../symbolic/domain.js';
import type { MaybeTerm } from '../symbolic/term.js';

interface Named<Kind extends string> {
  readonly kind: Kind;
  readonly name?: string;
  readonly supertype?: StaticType;
}

type Shape<Kind extends string, Parts = unknown> = Named<Kind> & Readonly<Parts>;

export interface StaticBitfield {
  readonly ranges: readonly BitRange[];
  readonly type: StaticType;
}

export type StaticBits = Shape<'bits', { width: MaybeTerm; fields?: ReadonlyMap<string, StaticBitfield> }>;

export type StaticType =
  /** With no domain it is unconstrained. */
  | Shape<'integer', { domain?: Domain }>
  | StaticBits
  | Shape<'real' | 'boolean' | 'string'>
  /** `identity` is shared by the names that are declared from one list of labels or fields. */
  | Shape<'enumeration', { identity: unknown }>
  | Shape<'record', { identity: unknown; fields: readonly StaticType[]; keyword: RecordType['keyword'] }>
  | Shape<'array', { element: StaticType; length: MaybeTerm }>
  | Shape<'tuple', { items: readonly StaticType[] }>
  /** What could not be typed. It meets every rule, so that one fault is reported once. */
  | Shape<'unknown'>;

export const INTEGER: StaticType = { kind: 'integer' };
export const REAL: StaticType = { kind: 'real' };
export const BOOLEAN: StaticType = { kind: 'boolean' };
export const STRING: StaticType = { kind: 'string' };
export const UNKNOWN: StaticType = { kind: 'unknown' };

export const integerIn = (domain: Domain): StaticType => ({ kind: 'integer', domain });
export const bitsOf = (width: MaybeTerm): StaticBits => ({ kind: 'bits', width });

export function widthOf(type: StaticType): MaybeTerm {
  return type.kind === 'bits' ? type.width : undefined;
}

/** TypingRule.MakeAnonymous. A record or an enumeration has nothing but its name to be shown by. */
export function anonymous(type: StaticType): StaticType {
  const keepsName = type.name === undefined || type.kind === 'record' || type.kind === 'enumeration';
  return keepsName ? type : { ...type, name: undefined, supertype: undefined };
}

/** TypingRule.SingularType. */
export function isSingular({ kind }: StaticType): boolean {
  return kind !== 'record' && kind !== 'array' && kind !== 'tuple';
}

export function describe(type: StaticType, depth = 3): string {
  if (type.name !== undefined) return type.name;
  if (depth === 0) return '…';
  switch (type.kind) {
    case 'integer':
      return `integer${type.domain ? describeDomain(type.domain) : ''}`;
    case 'bits':
      return `bits(${describeTerm(type.width)})${type.fields?.size ? ` {${[...type.fields.keys()].join(', ')}}` : ''}`;
    case 'array':
      return `array[[${describeTerm(type.length)}]] of ${describe(type.element, depth - 1)}`;
    case 'tuple':
      return `(${type.items.map((item) => describe(item, depth - 1)).join(', ')})`;
    default:
      return type.kind === 'unknown' ? '…' : type.kind;
  }
}
