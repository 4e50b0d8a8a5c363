import { add, subtract, type Int } from '../runtime/integer.js';
import type { StatementOf } from '../typing/tree-statements.js';
import { setLocal } from './assignment.js';
import type { Frame, Result } from './frame.js';
import { beginRound, limitOf } from './loop-limit.js';
import type { Walker } from './walker.js';

/** The bounds are evaluated once, and both are included. */
export function executeFor(walker: Walker, node: StatementOf<'for'>, frame: Frame): Result {
  const first = walker.value(node.from, frame) as Int;
  const last = walker.value(node.to, frame) as Int;
  const rounds = Number(node.down ? subtract(first, last) : subtract(last, first)) + 1;
  const limit = limitOf(walker, node, frame);
  for (let round = 0; round < rounds; round++) {
    if (round > 0) walker.observer?.statement?.(node.again, frame);
    beginRound(node, round, limit);
    setLocal(walker, node.variable, node.down ? subtract(first, round) : add(first, round), frame);
    const result = walker.block(node.body, frame);
    if (result !== undefined) return result;
  }
  return undefined;
}
