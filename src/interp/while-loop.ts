import type { StatementOf } from '../typing/tree-statements.js';
import type { Frame, Result } from './frame.js';
import { beginRound, limitOf } from './loop-limit.js';
import type { Walker } from './walker.js';

/** `while` tests first, and goes on while its test holds. `repeat` tests last, and goes on until it does. */
export function executeWhile(walker: Walker, node: StatementOf<'while' | 'repeat'>, frame: Frame): Result {
  const isWhile = node.kind === 'while';
  const limit = limitOf(walker, node, frame);
  if (isWhile && !walker.value(node.test, frame)) return undefined;
  for (let round = 0; ; round++) {
    beginRound(node, round, limit);
    const result = walker.block(node.body, frame);
    if (result !== undefined) return result;
    walker.observer?.statement?.(node.again, frame);
    if (walker.value(node.test, frame) !== isWhile) return undefined;
  }
}
