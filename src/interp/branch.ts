/** Which way an `if`, a conditional expression or a `case` goes. */
import { format, type Value } from '../runtime/value.js';
import type { Block, StatementOf } from '../typing/tree-statements.js';
import type { Expression, ExpressionOf } from '../typing/tree.js';
import type { Frame } from './frame.js';
import { failure, type Interruption } from './interruption.js';
import { matches } from './pattern.js';
import type { Walker } from './walker.js';

export function chooseBranch(walker: Walker, node: StatementOf<'if'>, frame: Frame): Block {
  const { observer } = walker;
  const { branches } = node;
  let arm = 0;
  for (; arm < branches.length; arm++) {
    if (arm > 0) observer?.statement?.(branches[arm].point!, frame);
    if (walker.value(branches[arm].test, frame) === true) break;
  }
  observer?.branch?.(node, arm);
  return arm < branches.length ? branches[arm].body : node.otherwise;
}

export function chooseOperand(walker: Walker, node: ExpressionOf<'conditional'>, frame: Frame): Expression {
  const passed = walker.value(node.test, frame);
  walker.observer?.branch?.(node, passed ? 0 : 1);
  return passed ? node.then : node.otherwise;
}

export function chooseArm(walker: Walker, node: StatementOf<'case'>, frame: Frame): Block {
  const value = walker.value(node.value, frame);
  for (let arm = 0; arm < node.arms.length; arm++) {
    const { pattern, guard, body } = node.arms[arm];
    if (!matches(walker, pattern, value, frame) || (guard && !walker.value(guard, frame))) continue;
    walker.observer?.branch?.(node, arm);
    return body;
  }
  throw unmatched(node, value);
}

export function unmatched(node: StatementOf<'case'>, value: Value): Interruption {
  return failure(`no 'when' matches ${format(value)}`, node.value);
}
