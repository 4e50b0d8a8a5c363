import type * as syntax from '../../parser/ast.js';
import type { Context } from '../context.js';
import type { Statement } from '../tree-statements.js';
import { BOOLEAN, INTEGER } from '../types.js';

/** `while` and `repeat`. The test is typed after the body, as in ASL0 it may read a variable that the body declares. */
export function typeWhile(
  context: Context,
  node: syntax.Statement & { kind: 'while' | 'repeat' },
): Statement {
  const { kind } = node;
  const limit = node.limit && context.expression(node.limit, INTEGER);
  const block = context.block(node.body);
  const before = context.nodeCount;
  const test = context.lazily(node.test, BOOLEAN);
  const body = { ...block, cost: block.cost + context.stepsSince(before) };
  const again = context.point(kind === 'while' ? node : node.test, kind);
  return { kind, ...context.site(node), test, limit, body, again };
}
