/** Reading variables and the elements of arrays. */
import { fail } from '../runtime/failure.js';
import { brief, type Int } from '../runtime/integer.js';
import type { Value } from '../runtime/value.js';
import type { ArrayType, ExpressionOf } from '../typing/tree.js';
import type { Frame } from './frame.js';
import { failure, located } from './interruption.js';
import type { Walker } from './walker.js';

export function readLocal({ observer }: Walker, node: ExpressionOf<'local'>, frame: Frame): Value {
  const { variable } = node;
  const value = frame[variable.slot];
  if (value === undefined)
    throw failure(`'${variable.name}' is read, but the block that assigns it has not run`, node);
  if (observer !== undefined && variable.storage !== 'temporary') observer.read?.(variable, value, frame);
  return value;
}

export function readGlobal(walker: Walker, node: ExpressionOf<'global'>, frame: Frame): Value {
  const { global } = node;
  let value: Value;
  try {
    value = walker.read(global);
  } catch (error) {
    throw located(error, node);
  }
  if (!global.fixed) walker.observer?.read?.(global, value, frame);
  return value;
}

export function offsetOf({ low, index: enumeration }: ArrayType, items: Value[], index: Value): number {
  const offset = enumeration ? enumeration.labels.indexOf(index as string) : Number(index) - low;
  if (offset >= 0 && offset < items.length) return offset;
  const shown = enumeration ? index : brief(index as Int);
  return fail(`the index ${shown} is outside the array's ${low}..${low + items.length - 1}`);
}

export function evaluateElement(walker: Walker, node: ExpressionOf<'element'>, frame: Frame): Value {
  const items = walker.value(node.base, frame) as Value[];
  const index = walker.value(node.index, frame);
  try {
    return items[offsetOf(node.base.type as ArrayType, items, index)];
  } catch (error) {
    throw located(error, node);
  }
}
