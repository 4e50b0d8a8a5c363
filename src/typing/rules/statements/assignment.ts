/** TypingRule.SAssign, and the rules for what stands on its left. */
import type { StatementOf } from '../../tree-statements.js';
import type { Expression } from '../../tree.js';
import type { Rules } from '../context.js';
import { constantRanges } from '../expressions/slices.js';
import { checkDisjoint } from '../types/bitfields.js';
import { expectType } from '../types/expectation.js';

export function checkAssign(rules: Rules, { target, value }: StatementOf<'assign'>): void {
  const given = rules.expression(value);
  expectType(rules, 'SAssign', value, given, rules.expression(target));
  let part: Expression = target;
  for (; 'base' in part; part = part.base) {
    if (part.kind !== 'slice') continue;
    if (part.base.type.kind === 'integer')
      rules.report(
        'LESlice',
        part,
        'a slice of an integer cannot be assigned to',
        'make the variable a bitvector',
      );
    if (part.ranges.length > 1) checkDisjoint(rules, part, constantRanges(rules, part.ranges));
  }
  if (part.kind === 'global')
    rules.effects.add('acts', {
      source: target.source,
      start: target.start,
      end: value.end > target.end ? value.end : target.end,
    });
}
