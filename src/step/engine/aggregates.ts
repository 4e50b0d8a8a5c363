/** Records and arrays change in place, so whoever remembers one needs a copy, or the parts that differ. */
import type { Type } from '../../typing/types.js';
import { Bits } from '../../runtime/bits.js';
import { budget } from '../../runtime/limits.js';
import { copy, equal, RecordValue, type Value } from '../../runtime/value.js';

export interface PartChange {
  readonly path: string;
  readonly before: Value;
  readonly after: Value;
}

/** One more than is ever shown, so that a reader can tell that there are more. */
export const ITEMS_KEPT = 65;

/** The stepper's own work must not count against the run's limit, or a replay would end somewhere else. */
export function unmetered<T>(work: () => T): T {
  const { steps } = budget;
  budget.steps = Infinity;
  try {
    return work();
  } finally {
    budget.steps = steps;
  }
}

export function partsOf(value: Value | undefined): Value[] | undefined {
  return value instanceof RecordValue ? value.fields : Array.isArray(value) ? value : undefined;
}

/** The number of simple values in it, taking an array's items to be alike. */
export function weightOf(value: Value): number {
  const parts = partsOf(value);
  if (!parts?.length) return 1;
  if (parts.length > ITEMS_KEPT) return parts.length * weightOf(parts[0]);
  return parts.reduce<number>((sum, part) => sum + weightOf(part), 0);
}

export function snapshot(value: Value): Value {
  return partsOf(value) ? unmetered(() => copy(value)) : value;
}

/** A copy to show, with long arrays cut short. */
export function abridged(value: Value): Value {
  if (value instanceof RecordValue) return new RecordValue(value.shape, value.fields.map(abridged));
  return Array.isArray(value) ? value.slice(0, ITEMS_KEPT).map(abridged) : value;
}

export function same(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (a === undefined || b === undefined || typeof a !== typeof b) return false;
  if (a instanceof Bits) return b instanceof Bits && a.width === b.width && a.value === b.value;
  const [mine, theirs] = [partsOf(a), partsOf(b)];
  if (!mine || !theirs) return !mine && !theirs && unmetered(() => equal(a, b));
  return mine.length === theirs.length && mine.every((part, i) => same(part, theirs[i]));
}

function partOf(whole: Value, type: Type | undefined, i: number): [string, Type | undefined] {
  if (whole instanceof RecordValue)
    return [`.${whole.shape.fieldNames[i]}`, type?.kind === 'record' ? type.fields[i] : undefined];
  if (type?.kind === 'array') return [`[${type.index?.labels[i] ?? i + type.low}]`, type.element];
  return [`.item${i}`, type?.kind === 'tuple' ? type.items[i] : undefined];
}

export function* changedParts(before: Value, after: Value, type?: Type, path = ''): Generator<PartChange> {
  const [old, now] = [partsOf(before), partsOf(after)];
  if (!old || old.length !== now?.length) {
    if (!same(before, after)) yield { path, before: abridged(before), after: abridged(after) };
    return;
  }
  for (let i = 0; i < now.length; i++) {
    if (old[i] === now[i]) continue;
    const [name, partType] = partOf(after, type, i);
    yield* changedParts(old[i], now[i], partType, path + name);
  }
}
