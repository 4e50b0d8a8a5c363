/** The dispatcher for expressions, and the rules that are too short for a file. */
import { Bits } from '../runtime/bits.js';
import { fromDecimal, type Real } from '../runtime/real.js';
import { copy, RecordValue, type Value } from '../runtime/value.js';
import type { Expression, ExpressionOf, RecordType } from '../typing/tree.js';
import { evaluateCall } from './call.js';
import { evaluateCheck } from './check.js';
import { evaluateCaughtField } from './exception.js';
import type { Frame } from './frame.js';
import { evaluateInitial } from './initial-value.js';
import { located } from './interruption.js';
import { evaluateBinary, evaluateLogical, evaluateUnary } from './operator.js';
import { matches } from './pattern.js';
import { evaluateSlice } from './slice.js';
import { evaluateElement, readGlobal, readLocal } from './variable.js';
import type { Walker } from './walker.js';

/** The commonest kinds come first, as V8 tries them in order. */
export function evaluate(walker: Walker, node: Expression, frame: Frame): Value {
  switch (node.kind) {
    case 'local':
      return readLocal(walker, node, frame);
    case 'literal':
      return node.value;
    case 'binary':
      return evaluateBinary(walker, node, frame);
    case 'call':
      return evaluateCall(walker, node, frame)!;
    case 'slice':
      return evaluateSlice(walker, node, frame);
    case 'unary':
      return evaluateUnary(walker, node, frame);
    case 'bits':
      return new Bits(node.width, node.value);
    case 'check':
      return evaluateCheck(walker, node, frame);
    case 'logical':
      return evaluateLogical(walker, node, frame);
    case 'conditional': {
      const passed = evaluate(walker, node.test, frame);
      walker.observer?.branch?.(node, passed ? 0 : 1);
      return evaluate(walker, passed ? node.then : node.otherwise, frame);
    }
    case 'field': {
      const base = evaluate(walker, node.base, frame);
      return base instanceof RecordValue ? base.fields[node.index] : (base as Value[])[node.index];
    }
    case 'matches':
      return matches(walker, node.pattern, evaluate(walker, node.value, frame), frame);
    case 'bind':
      return (frame[node.variable.slot] = evaluate(walker, node.value, frame));
    case 'initial':
      return evaluateInitial(walker, node, frame);
    case 'global':
      return readGlobal(walker, node, frame);
    case 'tuple':
      return evaluateAll(walker, node.items, frame);
    case 'element':
      return evaluateElement(walker, node, frame);
    case 'real':
      return realOf(node);
    case 'copy':
      return evaluateCopy(walker, node, frame);
    case 'record':
      return evaluateRecord(walker, node, frame);
    case 'caughtField':
      return evaluateCaughtField(walker, node, frame);
    case 'unresolved':
      throw located(node.error, node);
  }
}

function evaluateAll(walker: Walker, nodes: readonly Expression[], frame: Frame): Value[] {
  return nodes.map((node) => evaluate(walker, node, frame));
}

const REALS = new WeakMap<Expression, Real>();

function realOf(node: ExpressionOf<'real'>): Real {
  let value = REALS.get(node);
  if (!value) REALS.set(node, (value = fromDecimal(node.whole, node.fraction)));
  return value;
}

function evaluateCopy(walker: Walker, node: ExpressionOf<'copy'>, frame: Frame): Value {
  const value = evaluate(walker, node.value, frame);
  try {
    return copy(value);
  } catch (error) {
    throw located(error, node);
  }
}

function evaluateRecord(walker: Walker, node: ExpressionOf<'record'>, frame: Frame): Value {
  const fields = new Array<Value>(node.fields.length);
  for (const { index, value } of node.fields) fields[index] = evaluate(walker, value, frame);
  return new RecordValue(node.type as RecordType, fields);
}
