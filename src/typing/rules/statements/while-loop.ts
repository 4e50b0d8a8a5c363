import type { StatementOf } from '../../tree-statements.js';
import type { Expression } from '../../tree.js';
import type { Rules } from '../context.js';
import { symbolicInteger } from '../expressions/evaluable.js';

/** TypingRule.SWhile and SRepeat. */
export function checkWhile(rules: Rules, { test, limit, body }: StatementOf<'while' | 'repeat'>): void {
  rules.expression(test);
  checkLimit(rules, limit);
  rules.block(body);
}

/** TypingRule.AnnotateLimitExpr: a `looplimit` or a `recurselimit`. */
export function checkLimit(rules: Rules, limit: Expression | undefined): void {
  if (limit) symbolicInteger(rules, limit, 'a limit');
}
