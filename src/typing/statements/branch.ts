/** `if` and `case`. */
import type * as syntax from '../../parser/ast.js';
import type { Context } from '../context.js';
import { typePattern } from '../expressions/pattern.js';
import type { Statement } from '../tree-statements.js';
import type { Pattern, Type } from '../tree.js';
import { BOOLEAN } from '../types.js';

export function typeIf(context: Context, node: Extract<syntax.Statement, { kind: 'if' }>): Statement {
  const branches = node.branches.map((branch, i) => ({
    point: i > 0 ? context.point(branch, 'if') : undefined,
    test: context.lazily(branch.test, BOOLEAN),
    body: context.block(branch.body),
  }));
  const otherwise = context.block(node.otherwise ?? []);
  return { kind: 'if', source: context.source, start: node.start, end: node.end, branches, otherwise };
}

export function typeCase(context: Context, node: Extract<syntax.Statement, { kind: 'case' }>): Statement {
  const value = context.expression(node.value);
  const arms = node.arms.map((arm) => ({
    pattern: armPattern(context, arm.pattern, value.type),
    guard: arm.guard && context.lazily(arm.guard, BOOLEAN),
    body: context.block(arm.body),
  }));
  return { kind: 'case', ...context.site(node), value, arms };
}

/** What is wrong with it matters only if no earlier arm matches. */
function armPattern(context: Context, node: syntax.Pattern, type: Type): Pattern {
  try {
    return typePattern(context, node, type);
  } catch (caught) {
    return { kind: 'unresolved', ...context.site(node), error: context.defer(node, caught) };
  }
}
