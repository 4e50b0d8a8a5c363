import type { Bits } from '../runtime/bits.js';
import { BINARY_OPERATIONS, UNARY_OPERATIONS, type BinaryOperation } from '../runtime/operations.js';
import type { Value } from '../runtime/value.js';
import type { ExpressionOf } from '../typing/tree.js';
import type { Frame } from './frame.js';
import { located } from './interruption.js';
import type { Walker } from './walker.js';

export function evaluateUnary(walker: Walker, node: ExpressionOf<'unary'>, frame: Frame): Value {
  const { operation } = node;
  if (operation === 'boolean.not') return !walker.value(node.operand, frame);
  // To take a variable's width is not to read it, so no observer hears of it.
  if (operation === 'bits.width' && node.operand.kind === 'local' && !node.operand.lapsed)
    return (frame[node.operand.variable.slot] as Bits).width;
  const operand = walker.value(node.operand, frame);
  try {
    return UNARY_OPERATIONS[operation](operand);
  } catch (error) {
    throw located(error, node);
  }
}

export function evaluateBinary(walker: Walker, node: ExpressionOf<'binary'>, frame: Frame): Value {
  const left = walker.value(node.left, frame);
  const right = walker.value(node.right, frame);
  try {
    return apply(node.operation, left, right);
  } catch (error) {
    throw located(error, node);
  }
}

/** The commonest are named, so that V8 can inline them. */
export function apply(operation: BinaryOperation, left: Value, right: Value): Value {
  switch (operation) {
    case 'integer.eq':
      return BINARY_OPERATIONS['integer.eq'](left, right);
    case 'integer.add':
      return BINARY_OPERATIONS['integer.add'](left, right);
    case 'integer.mul':
      return BINARY_OPERATIONS['integer.mul'](left, right);
    case 'integer.sub':
      return BINARY_OPERATIONS['integer.sub'](left, right);
    case 'bits.eq':
      return BINARY_OPERATIONS['bits.eq'](left, right);
    case 'enumeration.eq':
      return BINARY_OPERATIONS['enumeration.eq'](left, right);
    default:
      return BINARY_OPERATIONS[operation](left, right);
  }
}

export function evaluateLogical(walker: Walker, node: ExpressionOf<'logical'>, frame: Frame): Value {
  const left = walker.value(node.left, frame);
  if (node.operator === 'and') return left === true && walker.value(node.right, frame);
  return left === (node.operator === 'or') || walker.value(node.right, frame);
}
