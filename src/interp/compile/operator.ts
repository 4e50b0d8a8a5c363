import { invert, type Bits } from '../../runtime/bits.js';
import * as integer from '../../runtime/integer.js';
import * as real from '../../runtime/real.js';
import type { Value } from '../../runtime/value.js';
import { constant, folded, type Code, type Run } from '../code.js';
import { located } from '../interruption.js';
import { BOOLEAN, describeType } from '../types.js';
import type { Context } from './context.js';
import { compileExpression, compileLazily, type ExpressionOf } from './expression.js';
import { fastOperator } from './fast-operator.js';
import { findOperation } from './operator-table.js';

const UNARY_SPELLINGS = { neg: '-', not: '!', bitNot: 'NOT' };

export function compileUnary(context: Context, node: ExpressionOf<'unary'>): Code {
  const operand = compileExpression(context, node.operand);
  const { type, run } = operand;
  const result = (apply: Run): Code => folded({ type, run: apply }, [operand]);
  switch (`${node.operator} ${type.kind}`) {
    case 'not boolean':
      return result((frame) => !run(frame));
    case 'neg integer':
      return result((frame) => integer.negate(run(frame) as integer.Int));
    case 'neg real':
      return result((frame) => real.negate(run(frame) as real.Real));
    case 'bitNot bits':
      return result((frame) => invert(run(frame) as Bits));
  }
  throw context.typeError(
    node,
    `'${UNARY_SPELLINGS[node.operator]}' does not apply to ${describeType(type)}`,
  );
}

export function compileBinary(context: Context, node: ExpressionOf<'binary'>): Code {
  const { operator } = node;
  if (operator === 'and' || operator === 'or' || operator === 'implies')
    return compileShortCircuit(context, node);
  const left = compileExpression(context, node.left);
  const right = compileExpression(context, node.right);
  const operation = findOperation(operator, left.type, right.type);
  if (!operation) {
    throw context.typeError(
      node,
      `'${node.spelling}' does not apply to ${describeType(left.type)} and ${describeType(right.type)}`,
    );
  }
  const { type, apply } = operation;
  const site = context.site(node);
  const general = (a: Value, b: Value): Value => {
    try {
      return apply(a, b);
    } catch (error) {
      throw located(error, site);
    }
  };
  const [first, second] = [left.run, right.run];
  const run =
    fastOperator(operator, left, right, general) ?? ((frame) => general(first(frame), second(frame)));
  return folded({ type, run }, [left, right]);
}

function compileShortCircuit(context: Context, node: ExpressionOf<'binary'>): Code {
  const { operator } = node;
  const left = compileExpression(context, node.left, BOOLEAN);
  const decisive = operator === 'or';
  const decided = constant(BOOLEAN, operator !== 'and');
  if (left.constant === decisive && context.prunes) return decided;
  const right = compileLazily(context, node.right, BOOLEAN);
  if (left.constant !== undefined) return left.constant === decisive ? decided : right;
  const [first, second] = [left.run, right.run];
  if (operator === 'and') return { type: BOOLEAN, run: (frame) => first(frame) && second(frame) };
  if (operator === 'or') return { type: BOOLEAN, run: (frame) => first(frame) || second(frame) };
  return { type: BOOLEAN, run: (frame) => !first(frame) || second(frame) };
}
