/** Predicates as masks and as counters. Lengths and element sizes are in bits. */
import { allOnes } from './numbers.js';
import type { Random } from './random.js';

const MASKS = [
  'all',
  'all',
  'none',
  'first',
  'last',
  'one',
  'prefix',
  'suffix',
  'random',
  'random',
  'random',
] as const;

export function predicateMask(random: Random, length: number, elementSize: number, idle: boolean): bigint {
  const count = Math.max(1, length / elementSize);
  const at = random.below(count);
  const isActive = {
    all: () => true,
    none: () => false,
    first: (i: number) => i === 0,
    last: (i: number) => i === count - 1,
    one: (i: number) => i === at,
    prefix: (i: number) => i <= at,
    suffix: (i: number) => i >= at,
    random: () => random.chance(0.5),
  }[idle ? 'none' : random.deal('mask', MASKS)];
  // Only the lowest of an element's bits counts.
  const stray = random.chance(0.4);
  let mask = stray ? random.bits(length / 8) : 0n;
  for (let i = 0; i < count; i++) {
    const bit = 1n << BigInt((i * elementSize) / 8);
    mask = isActive(i) ? mask | bit : mask & ~bit;
  }
  return BigInt.asUintN(length / 8, mask);
}

/** FFR is defined only while its true bits come first. */
export function firstFaultMask(random: Random, length: number): bigint {
  return allOnes(random.chance(0.6) ? length / 8 : random.below(length / 8));
}

const COUNTERS = [
  'all', 'all', 'unsized', 'zero', 'one', 'partial', 'partial', 'partial', 'boundary', 'most', 'high',
  'inverted partial', 'inverted partial', 'inverted boundary', 'inverted most', 'inverted high',
] as const; // prettier-ignore

export function predicateCounter(random: Random, length: number, elementSize: number, idle: boolean): bigint {
  const kind = idle ? random.pick(['unsized', 'zero']) : random.deal('counter', COUNTERS);
  const otherSize = random.deal('counter size', [false, false, true]);
  const size = otherSize || elementSize > 64 ? random.pick([8, 16, 32, 64]) : elementSize;
  const perVector = length / size;
  let count = 0;
  if (kind === 'one') count = 1;
  if (kind.endsWith('partial')) count = 1 + random.below(random.pick([1, 2, 2, 4]) * perVector - 1);
  if (kind.endsWith('boundary')) count = (1 + random.below(3)) * perVector + random.below(3) - 1;
  if (kind.endsWith('high')) count = 2 * perVector + random.below(2 * perVector);
  if (kind.endsWith('most')) count = random.pick([2, 4]) * perVector - 1;
  let value =
    kind === 'unsized' ? random.pick([0, 0x8000, random.word() & 0xfff0]) : ((2 * count + 1) * size) / 8;
  if (kind === 'all' || kind.startsWith('inverted')) value |= 0x8000;
  // The count ends below bit log2(length), and the counter itself at bit 15.
  if (random.deal('stray count bits', [false, false, true])) value |= random.word() & 0x7fff & -length;
  const above = random.deal('stray high bits', [false, false, true]) ? random.bits(length / 8 - 16) : 0n;
  return (above << 16n) | BigInt(value);
}
