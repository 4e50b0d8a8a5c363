import type { Expression } from '../../parser/ast.js';
import { fail } from '../../runtime/failure.js';
import { add, subtract, type Int } from '../../runtime/integer.js';
import { spend } from '../../runtime/limits.js';
import type { Exec, Frame, Run } from '../code.js';
import { BOOLEAN, INTEGER } from '../types.js';
import type { Context } from './context.js';
import { compileExpression, compileInteger } from './expression.js';
import { observedWrite } from './name.js';
import { arrival, compileBlock, placed, type StatementOf } from './statement.js';

function isPlainBound(value: Int): value is number {
  return typeof value === 'number' && Math.abs(value) < 2 ** 30;
}

/** The commonest loop, with nothing in it that it does not need. */
function countUp(
  frame: Frame,
  slot: number,
  first: number,
  last: number,
  weight: number,
  body: Exec,
): ReturnType<Exec> {
  for (let index = first | 0; index <= last; index++) {
    spend(weight);
    frame[slot] = index;
    const result = body(frame);
    if (result !== undefined) return result;
  }
  return undefined;
}

function compileLimit(context: Context, limit: Expression | undefined): Run<number> {
  if (!limit) return () => Infinity;
  const { run } = compileInteger(context, limit);
  return (frame) => Number(run(frame));
}

function pastLoopLimit(limit: number): never {
  return fail(`the loop has reached its looplimit of ${limit}`);
}

export function compileFor(context: Context, node: StatementOf<'for'>): Exec {
  const from = compileInteger(context, node.from).run;
  const to = compileInteger(context, node.to).run;
  const limitOf = compileLimit(context, node.limit);
  const { down } = node;
  return context.scope.block(() => {
    const variable = context.scope.declare(node.name, { type: INTEGER, mutable: false });
    const { slot } = variable;
    const arrive = arrival(context, node, 'for');
    const announce = context.observer?.write && observedWrite(context, variable, () => {});
    const before = context.nodeCount;
    const body = compileBlock(context, node.body);
    const weight = context.stepsSince(before);
    const isPlain = !node.limit && !down && !context.observer;
    return placed(context, node, (frame) => {
      const first = from(frame);
      const last = to(frame);
      if (isPlain && isPlainBound(first) && isPlainBound(last))
        return countUp(frame, slot, first, last, weight, body);
      const rounds = Number(down ? subtract(first, last) : subtract(last, first)) + 1;
      const limit = limitOf(frame);
      for (let round = 0; round < rounds; round++) {
        const index = add(first, down ? 0 - round : round);
        if (arrive !== undefined && round > 0) arrive(frame);
        if (round >= limit) pastLoopLimit(limit);
        spend(weight);
        frame[slot] = index;
        if (announce !== undefined) announce(frame, index);
        const result = body(frame);
        if (result !== undefined) return result;
      }
      return undefined;
    });
  });
}

export function compileLoop(context: Context, node: StatementOf<'while' | 'repeat'>): Exec {
  const isWhile = node.kind === 'while';
  const limitOf = compileLimit(context, node.limit);
  const before = context.nodeCount;
  const body = compileBlock(context, node.body);
  const test = compileExpression(context, node.test, BOOLEAN).run;
  const weight = context.stepsSince(before);
  const arrive = arrival(context, isWhile ? node : node.test, node.kind);
  return placed(context, node, (frame) => {
    const limit = limitOf(frame);
    if (isWhile && !test(frame)) return undefined;
    for (let round = 0; ; round++) {
      if (round >= limit) pastLoopLimit(limit);
      spend(weight);
      const result = body(frame);
      if (result !== undefined) return result;
      arrive?.(frame);
      if (test(frame) !== isWhile) return undefined;
    }
  });
}
