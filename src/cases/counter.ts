/** Predicate-as-counter, for taking input and showing output. Instructions use the ASL's own CounterToPredicate. */

export interface Counter {
  /** In bits. */
  readonly elementSize: number;
  readonly count: number;
  /** The first `count` elements are the inactive ones. */
  readonly inverted: boolean;
}

/** Undefined if no element is active whatever the other bits say. */
export function decodeCounter(value: number, vectorLength: number): Counter | undefined {
  if ((value & 0xf) === 0) return undefined;
  const marker = 31 - Math.clz32(value & -value);
  return {
    elementSize: 8 << marker,
    count: (value & (vectorLength - 1)) >> (marker + 1),
    inverted: (value & 0x8000) !== 0,
  };
}

export function encodeCounter({ elementSize, count, inverted }: Counter, vectorLength: number): number {
  // The count of all four vectors is one more than its field holds, so that is "all but none".
  if (count === (4 * vectorLength) / elementSize) return inverted ? 0 : 0x8000 | (elementSize / 8);
  if (count === 0 && !inverted) return 0;
  return (inverted ? 0x8000 : 0) | ((2 * count + 1) * (elementSize / 8));
}

export function describeCounter(value: number, vectorLength: number): string {
  const counter = decodeCounter(value, vectorLength);
  if (!counter || (counter.count === 0 && !counter.inverted)) return 'no element is active';
  const { elementSize, count, inverted } = counter;
  const unit = `${elementSize}-bit element${count === 1 ? '' : 's'}`;
  if (inverted)
    return count === 0 ? `all ${unit} are active` : `all but the first ${count} ${unit} are active`;
  return `the first ${count} ${unit} ${count === 1 ? 'is' : 'are'} active`;
}
