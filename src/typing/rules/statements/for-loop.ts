import type { StatementOf } from '../../tree-statements.js';
import type { Rules } from '../context.js';
import { bindingOf, termOf } from '../expressions/evaluable.js';
import { domainOf } from '../symbolic/domain.js';
import { INTEGER, integerIn } from '../types/static-type.js';
import { declareLocal } from './shadowing.js';
import { checkLimit } from './while-loop.js';

/** TypingRule.SFor: the bounds have no side effects, and the index is constrained to lie between them. */
export function checkFor(rules: Rules, { variable, from, to, down, limit, body }: StatementOf<'for'>): void {
  const types = [from, to].map((bound) =>
    rules.require('readonly', "a loop's bound", bound, () => rules.expression(bound)),
  );
  checkLimit(rules, limit);
  // TypingRule.SForConstraints: if either bound is any integer, so is the index.
  const isFree = types.some((type) => type.kind === 'integer' && !type.domain);
  const [low, high] = down ? [to, from] : [from, to];
  const type = isFree
    ? INTEGER
    : integerIn(domainOf([{ low: termOf(rules, low), high: termOf(rules, high) }]));
  rules.scoped(() => {
    declareLocal(rules, variable, bindingOf(rules, variable.name, type));
    rules.block(body);
  });
}
