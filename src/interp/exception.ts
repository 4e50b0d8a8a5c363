/** `throw` and `try`. */
import { budget } from '../runtime/limits.js';
import { RecordValue, type Value } from '../runtime/value.js';
import type { StatementOf } from '../typing/tree-statements.js';
import type { ExpressionOf, RecordType } from '../typing/tree.js';
import { accepts } from '../typing/types.js';
import type { Frame, Result } from './frame.js';
import { failure, Interruption, isSignal } from './interruption.js';
import type { Walker } from './walker.js';

/** Throwing in JavaScript takes about as long as this many statements. */
const THROW_COST = 200;

/** UNDEFINED and its like, once caught: a record with no fields that is named for its kind. */
type SignalType = RecordType & { readonly signal?: Interruption };

function caughtSignal(signal: Interruption): RecordValue {
  const type: SignalType = { kind: 'record', name: signal.kind, fieldNames: [], fields: [], signal };
  return new RecordValue(type, []);
}

export function executeThrow(walker: Walker, node: StatementOf<'throw'>, frame: Frame): never {
  const thrown = walker.value(node.value, frame) as RecordValue;
  budget.steps -= THROW_COST;
  const { name, signal } = thrown.shape as SignalType;
  if (signal) throw signal;
  const interruption = failure(`the exception ${name} is not caught`, node);
  interruption.thrown = thrown;
  throw interruption;
}

export function executeTry(walker: Walker, node: StatementOf<'try'>, frame: Frame): Result {
  try {
    return walker.block(node.body, frame);
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    budget.steps -= THROW_COST;
    const thrown = node.catchesSignals && isSignal(error.kind) ? caughtSignal(error) : error.thrown;
    if (!thrown) throw error;
    for (const { variable, guard, body } of node.catchers) {
      if (!accepts(variable.type, thrown.shape as RecordType)) continue;
      frame[variable.slot] = thrown;
      if (!guard || walker.value(guard, frame)) return walker.block(body, frame);
    }
    throw error;
  }
}

export function evaluateCaughtField(walker: Walker, node: ExpressionOf<'caughtField'>, frame: Frame): Value {
  const caught = walker.value(node.base, frame) as RecordValue;
  const { name, fields, fieldNames } = caught.shape as RecordType;
  const index = fieldNames.indexOf(node.name);
  if (index >= 0 && accepts(node.type, fields[index])) return caught.fields[index];
  throw failure(`what was caught, ${name}, has no such field '${node.name}'`, node);
}
