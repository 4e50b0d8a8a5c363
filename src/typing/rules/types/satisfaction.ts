/** When a value of one type may stand where another is declared. Typing has already matched their kinds. */
import { spend } from '../../../runtime/limits.js';
import { sameValue } from '../symbolic/approximation.js';
import { isWithin } from '../symbolic/domain.js';
import type { StaticBitfield, StaticBits, StaticType } from './static-type.js';

/** TypingRule.Subtype. */
export function isSubtype(type: StaticType | undefined, { name }: StaticType): boolean {
  while (type && type.name !== name) type = type.supertype;
  return type !== undefined && name !== undefined;
}

/** TypingRule.TypeSatisfaction: two different names never meet, and otherwise the structure decides. */
export function satisfies(given: StaticType, wanted: StaticType): boolean {
  if (given === wanted || given.kind === 'unknown' || wanted.kind === 'unknown') return true;
  if (given.name !== undefined && wanted.name !== undefined) return isSubtype(given, wanted);
  // Plain bits fit any bitfields.
  const isPlain = given.kind === 'bits' && given.name === undefined && !given.fields?.size;
  if (isPlain && wanted.kind === 'bits') return sameValue(given.width, wanted.width);
  return structureSatisfies(given, wanted);
}

/** TypingRule.SubtypeSatisfaction. */
export function structureSatisfies(given: StaticType, wanted: StaticType): boolean {
  if (given.kind === 'integer' && wanted.kind === 'integer')
    return !wanted.domain?.constraints || (!!given.domain && isWithin(given.domain, wanted.domain));
  if (given.kind === 'bits' && wanted.kind === 'bits')
    return sameValue(given.width, wanted.width) && missingBitfield(given, wanted) === undefined;
  if (given.kind === 'array' && wanted.kind === 'array')
    return sameValue(given.length, wanted.length) && isEqual(given.element, wanted.element);
  if (given.kind !== 'tuple' || wanted.kind !== 'tuple') return true;
  // Tuples of tuples can double in size with each line of text.
  spend(wanted.items.length);
  return wanted.items.every((item, i) => satisfies(given.items[i], item));
}

/** TypingRule.BitfieldsIncluded: a bitfield of `wanted` that `given` lacks, or has elsewhere. */
export function missingBitfield(given: StaticBits, wanted: StaticBits): string | undefined {
  const place = ({ ranges }: StaticBitfield): string => JSON.stringify(ranges);
  for (const [name, field] of wanted.fields ?? []) {
    const own = given.fields?.get(name);
    if (!own || place(own) !== place(field) || !structureSatisfies(own.type, field.type)) return name;
  }
  return undefined;
}

/** TypingRule.TypeEqual. */
export function isEqual(a: StaticType, b: StaticType): boolean {
  if (a === b || a.kind === 'unknown' || b.kind === 'unknown') return true;
  if (a.name !== undefined || b.name !== undefined) return a.name === b.name;
  if (a.kind === 'array') return structureSatisfies(a, b);
  if (a.kind !== 'tuple' || b.kind !== 'tuple') return structureSatisfies(a, b) && structureSatisfies(b, a);
  spend(a.items.length);
  return a.items.every((item, i) => isEqual(item, b.items[i]));
}
