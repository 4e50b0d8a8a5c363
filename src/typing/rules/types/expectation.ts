/** Holds a value to a type, and words the reason where it does not fit. */
import type { Site } from '../../../parser/source.js';
import type { Rules } from '../context.js';
import { sameValue } from '../symbolic/approximation.js';
import { describeDomain } from '../symbolic/describe.js';
import { firstOutside } from '../symbolic/integer-set.js';
import { valueOf } from '../symbolic/term.js';
import { missingBitfield, satisfies } from './satisfaction.js';
import { describe, widthOf, type StaticType } from './static-type.js';

export function expectType(
  rules: Rules,
  rule: string,
  at: Site,
  given: StaticType,
  wanted: StaticType,
): void {
  if (rules.isLenient ? !widthsDiffer(given, wanted) : satisfies(given, wanted)) return;
  const message = `expected ${describe(wanted)}, found ${describe(given)}`;
  rules.reportInAnyDialect(rule, at, message, adviceFor(given, wanted));
}

/** TypingRule.CheckBitsEqualWidth. */
export function expectSameWidth(rules: Rules, at: Site, a: StaticType, b: StaticType): boolean {
  if (rules.isLenient ? !widthsDiffer(a, b) : sameValue(widthOf(a), widthOf(b))) return true;
  const message = `the widths of ${describe(a)} and ${describe(b)} ${widthsDiffer(a, b) ? '' : 'may '}differ`;
  rules.reportInAnyDialect('CheckBitsEqualWidth', at, message, adviceFor(b, a));
  return false;
}

/** Whether both are bitvectors of known widths, and those are not equal. */
function widthsDiffer(a: StaticType, b: StaticType): boolean {
  const [x, y] = [valueOf(widthOf(a)), valueOf(widthOf(b))];
  return x !== undefined && y !== undefined && x !== y;
}

function adviceFor(given: StaticType, wanted: StaticType): string | undefined {
  const cast = `add 'as ${describe(wanted)}', which checks it as the program runs`;
  if (widthsDiffer(given, wanted)) return 'take a slice, or use ZeroExtend or SignExtend';
  if (given.name !== undefined && wanted.name !== undefined)
    return given.kind === 'record' ? undefined : `types of different names do not mix; ${cast}`;
  if (given.kind === 'bits' && wanted.kind === 'bits') {
    const field = sameValue(given.width, wanted.width) ? missingBitfield(given, wanted) : undefined;
    return field
      ? `the bitfield '${field}' is missing or lies elsewhere`
      : `if the widths are always equal, ${cast}`;
  }
  if (given.kind !== 'integer' || wanted.kind !== 'integer') return undefined;
  const [part, whole] = [given.domain?.constraints, wanted.domain?.constraints];
  const stray = part && whole?.symbolic.length === 0 ? firstOutside(part.known, whole.known) : undefined;
  if (stray === undefined) return `if the value always fits, ${cast}`;
  const shown = describeDomain({ constraints: { known: [[stray, stray]], symbolic: [] } }).slice(1, -1);
  return `${shown} is not in ${describeDomain(wanted.domain!)}`;
}
