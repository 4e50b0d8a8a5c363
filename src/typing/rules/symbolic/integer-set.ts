/** Finite sets of integers. */
import { abs, fold, LEAST_RIGHT, type Operator } from './arithmetic.js';

export type Interval = readonly [low: bigint, high: bigint];

/** In rising order, with a gap between each and the next. */
export type IntegerSet = readonly Interval[];

/** The Reference works value by value up to these sizes, and beyond them keeps only the bounds. */
const LONGEST_INTERVAL = 1n << 14n;
const MOST_PAIRS = 1n << 17n;

export function setOf(intervals: readonly Interval[]): IntegerSet {
  const sorted = intervals.filter(([low, high]) => low <= high);
  sorted.sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0));
  const merged: Interval[] = [];
  for (const interval of sorted) {
    const last = merged.at(-1);
    if (!last || interval[0] > last[1] + 1n) merged.push(interval);
    else if (interval[1] > last[1]) merged[merged.length - 1] = [last[0], interval[1]];
  }
  return merged;
}

export const least = (set: IntegerSet): bigint => set[0][0];
export const greatest = (set: IntegerSet): bigint => set[set.length - 1][1];

export function onlyValue(set: IntegerSet | undefined): bigint | undefined {
  return set?.length === 1 && set[0][0] === set[0][1] ? set[0][0] : undefined;
}

/** A value of `part` that `whole` lacks. */
export function firstOutside(part: IntegerSet, whole: IntegerSet): bigint | undefined {
  let at = 0;
  for (const [low, high] of part) {
    // Bisection, as a long list of constraints may be met by many single values.
    for (let end = whole.length; at < end;) {
      const middle = (at + end) >> 1;
      if (whole[middle][1] < low) at = middle + 1;
      else end = middle;
    }
    if (at === whole.length || whole[at][0] > low) return low;
    if (whole[at][1] < high) return whole[at][1] + 1n;
  }
  return undefined;
}

/** TypingRule.BinopFilterRhs: without the right operands for which the operator fails. */
export function validRight(operator: Operator, set: IntegerSet): IntegerSet {
  const floor = LEAST_RIGHT[operator];
  if (floor === undefined || set.length === 0 || least(set) >= floor) return set;
  return setOf(set.map(([low, high]) => [low < floor ? floor : low, high]));
}

const size = (set: IntegerSet): bigint => set.reduce((sum, [low, high]) => sum + high - low + 1n, 0n);
const hasLongInterval = (set: IntegerSet): boolean =>
  set.some(([low, high]) => high - low > LONGEST_INTERVAL);

/** TypingRule.ExplodeIntervals: whether there are too many values to take one by one. */
export function losesPrecision(operator: Operator, a: IntegerSet, b: IntegerSet): boolean {
  if (operator === 'add' || operator === 'sub') return false;
  if (operator === 'mod') return hasLongInterval(b);
  return hasLongInterval(a) || hasLongInterval(b) || size(a) * size(b) > MOST_PAIRS;
}

/** All that the operator can give, or where that loses precision, its bounds. Undefined if the numbers are huge. */
export function combine(operator: Operator, a: IntegerSet, given: IntegerSet): IntegerSet | undefined {
  const b = validRight(operator, given);
  if (a.length === 0 || b.length === 0) return [];
  const whole = bounds(operator, [least(a), greatest(a)], [least(b), greatest(b)]);
  if (!whole || operator === 'mod' || losesPrecision(operator, a, b)) return whole && [whole];
  if (operator === 'add' || operator === 'sub') {
    if (a.length * b.length > MOST_PAIRS) return undefined;
    return setOf(a.flatMap((left) => b.map((right) => bounds(operator, left, right)!)));
  }
  const results = new Set<bigint | undefined>();
  const rights = values(b);
  for (const left of values(a)) for (const right of rights) results.add(fold(operator, left, right));
  return setOf([...results].flatMap((value): Interval[] => (value === undefined ? [] : [[value, value]])));
}

function values(set: IntegerSet): bigint[] {
  const all: bigint[] = [];
  for (const [low, high] of set) for (let value = low; value <= high; value++) all.push(value);
  return all;
}

/** An interval that holds every result. */
function bounds(operator: Operator, a: Interval, b: Interval): Interval | undefined {
  if (operator === 'add') return [a[0] + b[0], a[1] + b[1]];
  if (operator === 'sub') return [a[0] - b[1], a[1] - b[0]];
  if (operator === 'mod') return [0n, b[1] - 1n];
  if (operator === 'pow') {
    const most = fold('pow', abs(a[0]) > abs(a[1]) ? abs(a[0]) : abs(a[1]) || 1n, b[1]);
    return most === undefined ? undefined : [a[0] < 0n ? -most : 0n, most];
  }
  const rounding = operator === 'exactDiv' ? 'floorDiv' : operator;
  const corners = a.flatMap((left) => b.map((right) => fold(rounding, left, right)));
  if (!corners.every((corner) => corner !== undefined)) return undefined;
  return [corners.reduce((x, y) => (x < y ? x : y)), corners.reduce((x, y) => (x > y ? x : y))];
}
