import { sameValue } from '../symbolic/approximation.js';
import { union } from '../symbolic/domain.js';
import { isEqual, isSubtype } from './satisfaction.js';
import { anonymous, bitsOf, INTEGER, integerIn, UNKNOWN, type StaticType } from './static-type.js';

/** TypingRule.LowestCommonAncestor: the type of a conditional whose arms have these two. */
export function commonAncestor(a: StaticType, b: StaticType): StaticType | undefined {
  if (a.kind === 'unknown' || b.kind === 'unknown') return UNKNOWN;
  if (a === b) return a;
  for (let above: StaticType | undefined = a; above; above = above.supertype)
    if (isSubtype(b, above)) return above;
  const [x, y] = [anonymous(a), anonymous(b)];
  if ((a.name === undefined) !== (b.name === undefined) && isEqual(x, y)) return a.name === undefined ? b : a;
  if (x.kind === 'integer' && y.kind === 'integer')
    return x.domain && y.domain ? integerIn(union(x.domain, y.domain)) : INTEGER;
  if (x.kind === 'bits' && y.kind === 'bits') {
    if (!sameValue(x.width, y.width)) return undefined;
    return x.width && isEqual(x, y) ? x : bitsOf(x.width ?? y.width);
  }
  if (x.kind === 'array' && y.kind === 'array') {
    const element = sameValue(x.length, y.length) ? commonAncestor(x.element, y.element) : undefined;
    return element && { ...x, element };
  }
  if (x.kind !== 'tuple' || y.kind !== 'tuple') return x;
  const items = x.items.map((item, i) => commonAncestor(item, y.items[i]));
  return items.every((item) => item !== undefined) ? { kind: 'tuple', items } : undefined;
}
