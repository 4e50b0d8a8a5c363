import type { BinaryOperator } from '../../parser/ast.js';
import { invert, type Bits } from '../../runtime/bits.js';
import * as integer from '../../runtime/integer.js';
import * as real from '../../runtime/real.js';
import type { Value } from '../../runtime/value.js';
import { constant, folded, Operand, type Code, type Run, type Term } from '../code.js';
import { located } from '../interruption.js';
import { BOOLEAN, describeType } from '../types.js';
import type { Context } from './context.js';
import { compileExpression, compileLazily, type ExpressionOf } from './expression.js';
import { fastOperator } from './fast-operator.js';
import { findOperation } from './operator-table.js';

const UNARY_SPELLINGS = { neg: '-', not: '!', bitNot: 'NOT' };

export function compileUnary(context: Context, node: ExpressionOf<'unary'>): Code {
  const operand = compileExpression(context, node.operand);
  const { type, width } = operand;
  const value = new Operand(operand);
  const result = (run: Run): Code => folded({ type, width, run }, [operand]);
  switch (`${node.operator} ${type.kind}`) {
    case 'not boolean':
      return result((frame) => !value.get(frame));
    case 'neg integer':
      return result((frame) => integer.negate(value.get(frame) as integer.Int));
    case 'neg real':
      return result((frame) => real.negate(value.get(frame) as real.Real));
    case 'bitNot bits':
      return result((frame) => invert(value.get(frame) as Bits));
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
  const [first, second] = [new Operand(left), new Operand(right)];
  const run =
    fastOperator(operator, left, right, general) ?? ((frame) => general(first.get(frame), second.get(frame)));
  const width = type.kind === 'bits' ? resultWidth(operator, left, right) : undefined;
  const term = type.kind === 'integer' ? formula(operator, left.term, right.term) : undefined;
  if (operator === 'mul' && right.constant === 1 && left.type.kind === 'integer') return left;
  return folded({ type, run, width, term }, [left, right]);
}

const LONGEST_FORMULA = 100;

function formula(
  operator: BinaryOperator,
  left: Term | undefined,
  right: Term | undefined,
): Term | undefined {
  if (left === undefined || right === undefined) return undefined;
  if (operator === 'add' && typeof left === 'number' && typeof right === 'number') return left + right;
  const text = `${operator}(${left},${right})`;
  return text.length > LONGEST_FORMULA ? undefined : text;
}

function resultWidth(operator: BinaryOperator, left: Code, right: Code): Term | undefined {
  return operator === 'concat' ? formula('add', left.width, right.width) : (left.width ?? right.width);
}

function compileShortCircuit(context: Context, node: ExpressionOf<'binary'>): Code {
  const { operator } = node;
  const left = compileExpression(context, node.left, BOOLEAN);
  const decisive = operator === 'or';
  const decided = constant(BOOLEAN, operator !== 'and');
  if (left.constant === decisive && context.prunes) return decided;
  const right = compileLazily(context, node.right, BOOLEAN);
  if (left.constant !== undefined) return left.constant === decisive ? decided : right;
  if (right.constant === !decisive && operator !== 'implies') return left;
  const [first, second] = [left.run, right.run];
  if (operator === 'and') return { type: BOOLEAN, run: (frame) => first(frame) === true && second(frame) };
  if (operator === 'or') return { type: BOOLEAN, run: (frame) => first(frame) === true || second(frame) };
  return { type: BOOLEAN, run: (frame) => first(frame) === false || second(frame) };
}
