/** TypingRule.SThrow, STry and Catcher. */
import type { Site } from '../../../parser/source.js';
import type { StatementOf } from '../../tree-statements.js';
import type { Rules } from '../context.js';
import { bindingOf } from '../expressions/evaluable.js';
import { describe, type StaticType } from '../types/static-type.js';
import { declareLocal } from './shadowing.js';

export function checkThrow(rules: Rules, node: StatementOf<'throw'>): void {
  checkIsException(rules, 'SThrow', node.value, rules.expression(node.value));
  rules.effects.add('acts', node);
}

export function checkTry(rules: Rules, node: StatementOf<'try'>): void {
  rules.block(node.body);
  for (const { variable, body } of node.catchers) {
    const type = rules.type(variable.type);
    checkIsException(rules, 'Catcher', variable.site ?? body.points[0]?.site ?? node, type);
    rules.scoped(() => {
      declareLocal(rules, variable, bindingOf(rules, variable.name, type));
      rules.block(body);
    });
  }
}

function checkIsException(rules: Rules, rule: string, at: Site, type: StaticType): void {
  if (type.kind !== 'unknown' && !(type.kind === 'record' && type.keyword === 'exception'))
    rules.report(
      rule,
      at,
      `${describe(type)} is not an exception`,
      "declare its type with 'of exception {…}'",
    );
}
