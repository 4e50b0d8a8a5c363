/** `if` and `case`. */
import { format } from '../runtime/value.js';
import type { StatementOf } from '../typing/tree-statements.js';
import type { Frame, Result } from './frame.js';
import { failure } from './interruption.js';
import { matches } from './pattern.js';
import type { Walker } from './walker.js';

export function executeIf(walker: Walker, node: StatementOf<'if'>, frame: Frame): Result {
  const { observer } = walker;
  const { branches } = node;
  let arm = 0;
  for (; arm < branches.length; arm++) {
    if (arm > 0) observer?.statement?.(branches[arm].point!, frame);
    if (walker.value(branches[arm].test, frame) === true) break;
  }
  observer?.branch?.(node, arm);
  return walker.block(arm < branches.length ? branches[arm].body : node.otherwise, frame);
}

export function executeCase(walker: Walker, node: StatementOf<'case'>, frame: Frame): Result {
  const value = walker.value(node.value, frame);
  for (let arm = 0; arm < node.arms.length; arm++) {
    const { pattern, guard, body } = node.arms[arm];
    if (!matches(walker, pattern, value, frame) || (guard && !walker.value(guard, frame))) continue;
    walker.observer?.branch?.(node, arm);
    return walker.block(body, frame);
  }
  throw failure(`no 'when' matches ${format(value)}`, node.value);
}
