/** A type's base value, and the values of UNKNOWN and ARBITRARY. */
import { validWidth } from '../runtime/bits.js';
import { fail } from '../runtime/failure.js';
import { ZERO_FILLER, type Filler } from '../runtime/filler.js';
import { brief, type Int } from '../runtime/integer.js';
import { budget, pastLimit } from '../runtime/limits.js';
import * as real from '../runtime/real.js';
import { copy, RecordValue, spendOnParts, type Value } from '../runtime/value.js';
import type { ArrayType, Constraint, ExpressionOf, RecordType, Type } from '../typing/tree.js';
import { boundsOf } from './check.js';
import type { Frame } from './frame.js';
import { located } from './interruption.js';
import type { Walker } from './walker.js';

export function evaluateInitial(walker: Walker, node: ExpressionOf<'initial'>, frame: Frame): Value {
  try {
    return initialValue(walker, node.type, frame, node.arbitrary ? walker.filler : ZERO_FILLER);
  } catch (error) {
    throw located(error, node);
  }
}

/** With ZERO_FILLER, it is the base value. */
function initialValue(walker: Walker, type: Type, frame: Frame, filler: Filler): Value {
  switch (type.kind) {
    case 'bits':
      return filler.bits(validWidth(walker.value(type.width!, frame) as Int));
    case 'integer':
      return type.constraints
        ? constrainedInteger(walker, type.constraints, frame, filler)
        : filler.choose(2);
    case 'boolean':
      return filler.choose(2) === 1;
    case 'real':
      return real.fromInt(filler.choose(2));
    case 'enumeration':
      return type.labels[filler.choose(type.labels.length)];
    case 'record':
      return filler === ZERO_FILLER ? copy(baseRecord(walker, type)) : record(walker, type, filler);
    case 'tuple':
      return each(walker, type.items, frame, filler);
    case 'array':
      return array(walker, type, frame, filler);
    default:
      return '';
  }
}

function each(walker: Walker, types: readonly Type[], frame: Frame, filler: Filler): Value[] {
  spendOnParts(types.length);
  return types.map((type) => initialValue(walker, type, frame, filler));
}

function record(walker: Walker, type: RecordType, filler: Filler): Value {
  return new RecordValue(type, each(walker, type.fields, [], filler));
}

const BASE_RECORDS = new WeakMap<RecordType, Value>();

function baseRecord(walker: Walker, type: RecordType): Value {
  let base = BASE_RECORDS.get(type);
  if (!base) BASE_RECORDS.set(type, (base = walker.constant(() => record(walker, type, ZERO_FILLER))));
  return base;
}

/** The base value is the one nearest to zero, and the positive one of two. */
function constrainedInteger(
  walker: Walker,
  constraints: readonly Constraint[],
  frame: Frame,
  filler: Filler,
): Int {
  const ranges = constraints
    .map((constraint) => boundsOf(walker, constraint, frame))
    .filter(([low, high]) => low <= high);
  if (ranges.length === 0) fail('no integer meets these constraints');
  const magnitude = (value: Int): Int => (value < 0 ? -value : value);
  const base = ranges
    .map(([low, high]) => (low > 0 ? low : high < 0 ? high : 0))
    .reduce((a, b) => (magnitude(b) < magnitude(a) || (magnitude(b) === magnitude(a) && b > a) ? b : a));
  const choices = [base, ...ranges.flat().filter((bound) => bound !== base)];
  return choices[filler.choose(choices.length)];
}

function countElements(value: Value): number {
  if (value instanceof RecordValue)
    return value.fields.reduce<number>((sum, field) => sum + countElements(field), 1);
  return Array.isArray(value) && value.length > 0 ? value.length * countElements(value[0]) : 1;
}

function array(walker: Walker, { length, element }: ArrayType, frame: Frame, filler: Filler): Value[] {
  const count = walker.value(length, frame) as Int;
  if (count < 0) fail(`an array's length cannot be negative, but is ${brief(count)}`);
  if (count === 0) return [];
  const base = initialValue(walker, element, frame, ZERO_FILLER);
  const size = Number(count) * countElements(base);
  if (size > budget.limits.array) throw pastLimit('array', `an array of ${brief(count)} is too large`);
  spendOnParts(4 * Number(count));
  const isShared = filler === ZERO_FILLER && !Array.isArray(base) && !(base instanceof RecordValue);
  const items: Value[] = [];
  while (items.length < count) items.push(isShared ? base : initialValue(walker, element, frame, filler));
  return items;
}
