/** The dispatcher for statements, and the rules that are too short for a file. */
import { textOf } from '../parser/source.js';
import { budget, spend } from '../runtime/limits.js';
import { format } from '../runtime/value.js';
import type { Block, Statement, StatementOf } from '../typing/tree-statements.js';
import { executeAssign, setLocal } from './assignment.js';
import { executeCase, executeIf } from './branch.js';
import { evaluateCall } from './call.js';
import { executeThrow, executeTry } from './exception.js';
import { executeFor } from './for-loop.js';
import type { Frame, Result } from './frame.js';
import { failure, Interruption, located } from './interruption.js';
import type { Walker } from './walker.js';
import { executeWhile } from './while-loop.js';

export function executeBlock(walker: Walker, { statements, points, cost }: Block, frame: Frame): Result {
  const { observer } = walker;
  // The next call or round of a loop finds out if that was too much.
  budget.steps -= cost;
  for (let i = 0; i < statements.length; i++) {
    observer?.statement?.(points[i], frame);
    const result = execute(walker, statements[i], frame);
    if (result !== undefined) return result;
  }
  return undefined;
}

/** The commonest kinds come first, as V8 tries them in order. */
function execute(walker: Walker, node: Statement, frame: Frame): Result {
  switch (node.kind) {
    case 'declare':
      return void setLocal(walker, node.variable, walker.value(node.value, frame), frame);
    case 'if':
      return executeIf(walker, node, frame);
    case 'return':
      return node.value === undefined ? null : walker.value(node.value, frame);
    case 'assign':
      return void executeAssign(walker, node, frame);
    case 'assert':
      if (walker.value(node.test, frame) === true) return undefined;
      throw failure(`assertion failed: ${textOf(node.test).replace(/\s+/g, ' ')}`, node.test);
    case 'perform':
      return void evaluateCall(walker, node.call, frame);
    case 'sequence':
      for (let i = 0; i < node.steps.length; i++) execute(walker, node.steps[i], frame);
      return undefined;
    case 'case':
      return executeCase(walker, node, frame);
    case 'for':
      return executeFor(walker, node, frame);
    case 'while':
    case 'repeat':
      return executeWhile(walker, node, frame);
    case 'throw':
      return executeThrow(walker, node, frame);
    case 'try':
      return executeTry(walker, node, frame);
    case 'print':
      return void executePrint(walker, node, frame);
    case 'stop':
      throw new Interruption(node.reason, node.message, node);
    case 'unresolved':
      throw located(node.error, node);
  }
}

function executePrint(walker: Walker, node: StatementOf<'print'>, frame: Frame): void {
  try {
    const text =
      node.args.map((arg) => format(walker.value(arg, frame))).join('') + (node.newline ? '\n' : '');
    spend(20 + text.length);
    walker.print(text);
  } catch (error) {
    throw located(error, node);
  }
}
