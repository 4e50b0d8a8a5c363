/** `throw` and `try`. */
import type * as syntax from '../../parser/ast.js';
import type { Context } from '../context.js';
import { owned } from '../nodes.js';
import type { Catcher, Statement } from '../tree-statements.js';
import { ANY_EXCEPTION, BOOLEAN } from '../types.js';

export function typeThrow(context: Context, node: Extract<syntax.Statement, { kind: 'throw' }>): Statement {
  return {
    kind: 'throw',
    ...context.site(node),
    value: owned(context.expression(node.value, ANY_EXCEPTION)),
  };
}

export function typeTry(context: Context, node: Extract<syntax.Statement, { kind: 'try' }>): Statement {
  const body = context.block(node.body);
  const catchers = node.catchers.map((catcher) => context.scope.block(() => typeCatcher(context, catcher)));
  return { kind: 'try', ...context.site(node), body, catchers, catchesSignals: node.catchesSignals === true };
}

function typeCatcher(context: Context, node: syntax.Catcher): Catcher {
  const { scope } = context;
  const type = node.type ? context.type(node.type) : ANY_EXCEPTION;
  const traits = {
    type,
    mutable: false,
    storage: 'caught',
    annotated: !!node.type,
    site: context.site(node),
  } as const;
  const variable = node.name === undefined ? scope.temporary(type) : scope.declare(node.name, traits);
  return {
    variable,
    guard: node.guard && context.expression(node.guard, BOOLEAN),
    body: context.block(node.body),
  };
}
