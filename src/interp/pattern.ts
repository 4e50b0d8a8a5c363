/** The patterns of `IN` and `when`. */
import { Bits, sameWidth } from '../runtime/bits.js';
import type { Value } from '../runtime/value.js';
import type { Pattern } from '../typing/tree.js';
import type { Frame } from './frame.js';
import { located } from './interruption.js';
import { apply } from './operator.js';
import type { Walker } from './walker.js';

export function matches(walker: Walker, pattern: Pattern, value: Value, frame: Frame): boolean {
  switch (pattern.kind) {
    case 'compare': {
      const other = walker.value(pattern.value, frame);
      try {
        return apply(pattern.operation, value, other) as boolean;
      } catch (error) {
        throw located(error, pattern);
      }
    }
    case 'mask':
      return matchesMask(pattern, value as Bits);
    case 'oneOf':
    case 'all': {
      const decisive = pattern.kind === 'oneOf';
      for (const each of pattern.patterns)
        if (matches(walker, each, value, frame) === decisive) return decisive;
      return !decisive;
    }
    case 'not':
      return !matches(walker, pattern.pattern, value, frame);
    case 'each':
      return matchesEach(walker, pattern.patterns, value as Value[], frame);
    case 'unresolved':
      throw located(pattern.error, pattern);
  }
}

function matchesEach(walker: Walker, patterns: readonly Pattern[], items: Value[], frame: Frame): boolean {
  return patterns.every((pattern, i) => matches(walker, pattern, items[i], frame));
}

function matchesMask(mask: Extract<Pattern, { kind: 'mask' }>, bits: Bits): boolean {
  const { width, cared, wanted } = mask;
  try {
    if (bits.width !== width) sameWidth(bits, new Bits(width, cared));
  } catch (error) {
    throw located(error, mask);
  }
  if (typeof cared === 'number') return ((bits.value as number) & cared) >>> 0 === wanted;
  return ((bits.value as bigint) & cared) === wanted;
}
