/** The dispatcher for expressions, and the rules that are too short for a file. */
import { Bits } from '../runtime/bits.js';
import { fromDecimal, type Real } from '../runtime/real.js';
import { copy, RecordValue, type Value } from '../runtime/value.js';
import type { Expression, ExpressionOf, RecordType } from '../typing/tree.js';
import { chooseOperand } from './branch.js';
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

/** It is the walker's `value`. The commonest kinds come first, as V8 tries them in order. */
export function evaluate(this: Walker, node: Expression, frame: Frame): Value {
  switch (node.kind) {
    case 'local':
      return readLocal(this, node, frame);
    case 'literal':
      return node.value;
    case 'binary':
      return evaluateBinary(this, node, frame);
    case 'call':
      return evaluateCall(this, node, frame)!;
    case 'slice':
      return evaluateSlice(this, node, frame);
    case 'unary':
      return evaluateUnary(this, node, frame);
    case 'bits':
      return new Bits(node.width, node.value);
    case 'check':
      return evaluateCheck(this, node, frame);
    case 'logical':
      return evaluateLogical(this, node, frame);
    case 'conditional':
      return this.value(chooseOperand(this, node, frame), frame);
    case 'field': {
      const base = this.value(node.base, frame);
      return base instanceof RecordValue ? base.fields[node.index] : (base as Value[])[node.index];
    }
    case 'matches':
      return matches(this, node.pattern, this.value(node.value, frame), frame);
    case 'bind':
      return (frame[node.variable.slot] = this.value(node.value, frame));
    case 'initial':
      return evaluateInitial(this, node, frame);
    case 'global':
      return readGlobal(this, node, frame);
    case 'tuple':
      return evaluateAll(this, node.items, frame);
    case 'element':
      return evaluateElement(this, node, frame);
    case 'real':
      return realOf(this, node);
    case 'copy':
      return evaluateCopy(this, node, frame);
    case 'record':
      return evaluateRecord(this, node, frame);
    case 'caughtField':
      return evaluateCaughtField(this, node, frame);
    case 'unresolved':
      throw located(node.error, node);
  }
}

function evaluateAll(walker: Walker, nodes: readonly Expression[], frame: Frame): Value[] {
  return nodes.map((node) => walker.value(node, frame));
}

const REALS = new WeakMap<Expression, Real>();

function realOf(walker: Walker, node: ExpressionOf<'real'>): Real {
  let value = REALS.get(node);
  if (!value) REALS.set(node, (value = walker.constant(() => fromDecimal(node.whole, node.fraction))));
  return value;
}

function evaluateCopy(walker: Walker, node: ExpressionOf<'copy'>, frame: Frame): Value {
  const value = walker.value(node.value, frame);
  try {
    return copy(value);
  } catch (error) {
    throw located(error, node);
  }
}

function evaluateRecord(walker: Walker, node: ExpressionOf<'record'>, frame: Frame): Value {
  const fields = new Array<Value>(node.fields.length);
  for (const { index, value } of node.fields) fields[index] = walker.value(value, frame);
  return new RecordValue(node.type as RecordType, fields);
}
