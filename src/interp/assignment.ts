/** Declarations and assignments. */
import type { Bits } from '../runtime/bits.js';
import type { Int } from '../runtime/integer.js';
import { checkSameShape, type RecordValue, type Value } from '../runtime/value.js';
import type { StatementOf } from '../typing/tree-statements.js';
import type { ArrayType, BitRange, Place, Variable } from '../typing/tree.js';
import type { Frame } from './frame.js';
import { located } from './interruption.js';
import { evaluateRange, replaced } from './slice.js';
import { offsetOf } from './variable.js';
import type { Walker } from './walker.js';

export function setLocal({ observer }: Walker, variable: Variable, value: Value, frame: Frame): void {
  frame[variable.slot] = value;
  if (observer !== undefined && variable.storage !== 'temporary') observer.write?.(variable, value, frame);
}

export function executeAssign(walker: Walker, node: StatementOf<'assign'>, frame: Frame): void {
  const value = walker.value(node.value, frame);
  try {
    store(walker, node.target, value, node.checksShape, frame);
  } catch (error) {
    throw located(error, node);
  }
}

export function store(walker: Walker, target: Place, value: Value, checksShape: boolean, frame: Frame): void {
  switch (target.kind) {
    case 'local':
      if (checksShape) checkSameShape(frame[target.variable.slot], value);
      return setLocal(walker, target.variable, value, frame);
    case 'slice': {
      const ranges: BitRange[] = [];
      for (const range of target.ranges) ranges.push(evaluateRange(walker, range, frame));
      const whole = walker.value(target.base, frame) as Bits | Int;
      return store(walker, target.base as Place, replaced(whole, ranges, value as Bits), false, frame);
    }
    case 'field':
      (walker.value(target.base, frame) as RecordValue).fields[target.index] = value;
      return changedInPlace(walker, target, frame);
    case 'element': {
      const index = walker.value(target.index, frame);
      const items = walker.value(target.base, frame) as Value[];
      const offset = offsetOf(target.base.type as ArrayType, items, index);
      if (checksShape) checkSameShape(items[offset], value);
      items[offset] = value;
      return changedInPlace(walker, target, frame);
    }
    case 'global':
      if (checksShape) checkSameShape(walker.read(target.global), value);
      walker.write(target.global, value);
      return walker.observer?.write?.(target.global, value, frame);
  }
}

/** A change to a part of a variable counts as a write of the whole. */
function changedInPlace(walker: Walker, place: Place, frame: Frame): void {
  if (place.kind === 'local') setLocal(walker, place.variable, frame[place.variable.slot], frame);
  else if (place.kind === 'global') store(walker, place, walker.read(place.global), false, frame);
  else changedInPlace(walker, place.base as Place, frame);
}
