import type * as syntax from '../../parser/ast.js';
import type { Context } from '../context.js';
import type { Statement } from '../tree-statements.js';
import { INTEGER } from '../types.js';

/** The bounds are integers, typed outside the loop. The index is an immutable integer of the body alone. */
export function typeFor(context: Context, node: Extract<syntax.Statement, { kind: 'for' }>): Statement {
  const site = context.site(node);
  const from = context.lazily(node.from, INTEGER);
  const to = context.lazily(node.to, INTEGER);
  const limit = node.limit && context.expression(node.limit, INTEGER);
  return context.scope.block(() => {
    const variable = context.scope.declare(node.name, {
      type: INTEGER,
      mutable: false,
      storage: 'index',
      site,
    });
    const again = context.point(node, 'for');
    return {
      kind: 'for',
      ...site,
      variable,
      from,
      to,
      down: node.down,
      limit,
      body: context.block(node.body),
      again,
    };
  });
}
