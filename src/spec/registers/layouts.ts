/** Which layouts and fields a register has, given what is known of the processor. */
import { anyOf, negated, parseCondition, truthOf, type Truth } from './conditions.js';
import type { BitRange, RegisterField, RegisterLayout } from './model.js';

/** Answers one plain statement of a condition, such as "FEAT_PAN is implemented". */
export type Facts = (text: string) => Truth;

export function holds(condition: string | undefined, facts: Facts): Truth {
  return condition === undefined || truthOf(parseCondition(condition), facts);
}

export function possibleLayouts(layouts: readonly RegisterLayout[], facts: Facts): RegisterLayout[] {
  const truths = layouts.map(({ condition }) =>
    holds(condition === 'Otherwise' ? undefined : condition, facts),
  );
  const certain = truths.indexOf(true);
  return layouts.filter((_, i) => truths[i] !== false && (certain < 0 || i <= certain));
}

export function presence(field: RegisterField, { fields }: RegisterLayout, facts: Facts): Truth {
  if (field.condition !== 'Otherwise') return holds(field.condition, facts);
  const rivals = fields.filter(({ slot, condition }) => slot === field.slot && condition !== 'Otherwise');
  return negated(anyOf(rivals.map(({ condition }) => holds(condition, facts))));
}

export function possibleFields(layout: RegisterLayout, facts: Facts): RegisterField[] {
  return layout.fields.filter((field) => presence(field, layout, facts) !== false);
}

/** By the names that ASL has for them: `M[4]` and `M[3:0]` are one field. */
export function namedRanges(fields: readonly RegisterField[]): Map<string, BitRange[]> {
  const pieces = fields.flatMap(({ name = '', ranges }) => {
    const [, base, top] = /^([A-Za-z_]\w*)(?:\[(\d+)(?::\d+)?\])?$/.exec(name) ?? [];
    return base ? [{ base, top: top === undefined ? Infinity : Number(top), ranges }] : [];
  });
  const named = new Map<string, BitRange[]>();
  for (const { base, ranges } of pieces.sort((a, b) => (a.top === b.top ? 0 : b.top > a.top ? 1 : -1))) {
    const earlier = named.get(base) ?? [];
    if ((maskOf(earlier) & maskOf(ranges)) === 0n) named.set(base, [...earlier, ...ranges]);
  }
  return named;
}

export function maskOf(ranges: readonly BitRange[]): bigint {
  return ranges.reduce((mask, [high, low]) => mask | ((2n << BigInt(high)) - (1n << BigInt(low))), 0n);
}
