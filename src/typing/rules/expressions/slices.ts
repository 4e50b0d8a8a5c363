/** TypingRule.ESlice, Slice and EGetBitField. */
import type { BitRange, Expression, ExpressionOf, Range } from '../../tree.js';
import type { Rules } from '../context.js';
import { arithmetic, constant, valueOf, type MaybeTerm } from '../symbolic/term.js';
import { bitsOf, describe, UNKNOWN, type StaticType } from '../types/static-type.js';
import { symbolicInteger, termOf } from './evaluable.js';

export function checkSlice(rules: Rules, node: ExpressionOf<'slice'>): StaticType {
  const base = rules.expression(node.base);
  const widths = node.ranges.map((range) => checkRange(rules, range));
  const whole = bitsOf(widths.reduce((sum, width) => arithmetic('add', sum, width)));
  if (!node.names || base.kind !== 'bits') return whole;
  const missing = node.names.find((name) => !base.fields?.has(name));
  if (missing === undefined) return node.names.length === 1 ? base.fields!.get(node.names[0])!.type : whole;
  rules.report('EGetBadBitField', node, `${describe(base)} has no field '${missing}'`);
  return UNKNOWN;
}

/** Where a slice lies may vary, but its width is part of a type. */
function checkRange(rules: Rules, { form, first, second }: Range): MaybeTerm {
  if (form !== 'range') {
    rules.require('readonly', "a slice's position", first, () => rules.expression(first));
    return symbolicInteger(rules, second, "a slice's width");
  }
  const [high, low] = [first, second].map((bound) =>
    symbolicInteger(rules, bound, 'each bound of a slice [high:low]'),
  );
  return arithmetic('add', arithmetic('sub', high, low), constant(1n));
}

/** Those of the ranges whose places are constant. */
export function constantRanges(rules: Rules, ranges: readonly Range[]): BitRange[] {
  const value = (bound: Expression): number => Number(valueOf(termOf(rules, bound)));
  return ranges.flatMap(({ form, first, second }) => {
    const [a, b] = [value(first), value(second)];
    const range =
      form === 'range' ? { low: b, width: a - b + 1 } : { low: form === 'scaled' ? a * b : a, width: b };
    return Number.isSafeInteger(range.low + range.width) ? range : [];
  });
}
