/** Holding a value to the widths, lengths and constraints of a type, which are known only as the text runs. */
import type { Bits } from '../runtime/bits.js';
import { fail } from '../runtime/failure.js';
import { brief, type Int } from '../runtime/integer.js';
import { spend } from '../runtime/limits.js';
import type { RecordValue, Value } from '../runtime/value.js';
import type { Constraint, ExpressionOf, RecordType, Type } from '../typing/tree.js';
import { accepts } from '../typing/types.js';
import type { Frame } from './frame.js';
import { Interruption, located } from './interruption.js';
import type { Walker } from './walker.js';

export function evaluateCheck(walker: Walker, node: ExpressionOf<'check'>, frame: Frame): Value {
  const { type } = node;
  const value = walker.value(node.value, frame);
  if (type.kind === 'record' && !accepts(type, (value as RecordValue).shape as RecordType))
    throw new Interruption('type', `expected ${type.name}, found ${(value as RecordValue).shape.name}`, node);
  try {
    holdTo(walker, type, value, frame);
  } catch (error) {
    throw located(error, node);
  }
  return value;
}

export function holdTo(walker: Walker, type: Type, value: Value, frame: Frame): void {
  if (type.kind === 'bits' && type.width) {
    const width = walker.value(type.width, frame) as Int;
    if ((value as Bits).width !== width)
      fail(`width mismatch: expected bits(${brief(width)}), found bits(${(value as Bits).width})`);
  } else if (type.kind === 'integer' && type.constraints) {
    holdToConstraints(walker, type.constraints, value as Int, frame);
  } else if (type.kind === 'tuple') {
    spend(1);
    for (let i = 0; i < type.items.length; i++) holdTo(walker, type.items[i], (value as Value[])[i], frame);
  } else if (type.kind === 'array') {
    const items = value as Value[];
    const length = walker.value(type.length, frame) as Int;
    if (items.length !== length) fail(`expected an array of ${brief(length)}, found one of ${items.length}`);
    if (items.length > 0) holdTo(walker, type.element, items[0], frame);
  }
}

export function boundsOf(walker: Walker, { low, high }: Constraint, frame: Frame): [Int, Int] {
  const least = walker.value(low, frame) as Int;
  return [least, high === low ? least : (walker.value(high, frame) as Int)];
}

function holdToConstraints(
  walker: Walker,
  constraints: readonly Constraint[],
  value: Int,
  frame: Frame,
): void {
  for (const constraint of constraints) {
    const bounds = boundsOf(walker, constraint, frame);
    if (bounds[0] <= value && value <= bounds[1]) return;
  }
  fail(`${brief(value)} is not in integer{${describeConstraints(walker, constraints, frame)}}`);
}

function describeConstraints(walker: Walker, constraints: readonly Constraint[], frame: Frame): string {
  return constraints
    .map((constraint) => boundsOf(walker, constraint, frame))
    .map(([low, high]) => (low === high ? brief(low) : `${brief(low)}..${brief(high)}`))
    .join(', ');
}
