/** The dispatcher for statements, and the rules that are too short for a file. */
import { textOf } from '../parser/source.js';
import { budget, spend } from '../runtime/limits.js';
import { format } from '../runtime/value.js';
import type { Block, Statement, StatementOf } from '../typing/tree-statements.js';
import { executeAssign, setLocal } from './assignment.js';
import { chooseArm, chooseBranch } from './branch.js';
import { evaluateCall } from './call.js';
import { executeThrow, executeTry } from './exception.js';
import { executeFor } from './for-loop.js';
import type { Frame, Result } from './frame.js';
import { failure, Interruption, located } from './interruption.js';
import type { Walker } from './walker.js';
import { executeWhile } from './while-loop.js';

/** It is the walker's `block`. What nests is run from here, so that deep recursion takes little of JavaScript's stack. */
export function executeBlock(this: Walker, block: Block, frame: Frame): Result {
  // The next call or round of a loop finds out if that was too much.
  budget.steps -= block.cost;
  for (let i = 0; i < block.statements.length; i++) {
    const node = block.statements[i];
    this.observer?.statement?.(block.points[i], frame);
    let result: Result;
    switch (node.kind) {
      case 'if':
        result = this.block(chooseBranch(this, node, frame), frame);
        break;
      case 'return':
        return node.value === undefined ? null : this.value(node.value, frame);
      case 'case':
        result = this.block(chooseArm(this, node, frame), frame);
        break;
      default:
        result = execute(this, node, frame);
    }
    if (result !== undefined) return result;
  }
  return undefined;
}

type Other = Exclude<Statement, { kind: 'if' | 'case' | 'return' }>;

function execute(walker: Walker, node: Other, frame: Frame): Result {
  switch (node.kind) {
    case 'declare':
      return void setLocal(walker, node.variable, walker.value(node.value, frame), frame);
    case 'assign':
      return void executeAssign(walker, node, frame);
    case 'assert':
      if (walker.value(node.test, frame) === true) return undefined;
      throw failedAssertion(node);
    case 'perform':
      return void evaluateCall(walker, node.call, frame);
    case 'sequence':
      for (let i = 0; i < node.steps.length; i++) execute(walker, node.steps[i] as Other, frame);
      return undefined;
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

export function failedAssertion({ test }: StatementOf<'assert'>): Interruption {
  return failure(`assertion failed: ${textOf(test).replace(/\s+/g, ' ')}`, test);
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
