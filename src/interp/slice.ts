/** Reading and replacing slices of bitvectors and integers. */
import { concat, fromInt, signed, validWidth, type Bits } from '../runtime/bits.js';
import { fail } from '../runtime/failure.js';
import { bitLength, type Int } from '../runtime/integer.js';
import { bitRange, extract, extractFromInt, insert } from '../runtime/slices.js';
import type { BitRange, ExpressionOf, Range } from '../typing/tree.js';
import type { Frame } from './frame.js';
import { located } from './interruption.js';
import type { Walker } from './walker.js';

export function evaluateRange(walker: Walker, { form, first, second }: Range, frame: Frame): BitRange {
  return bitRange(form, Number(walker.value(first, frame)), Number(walker.value(second, frame)));
}

export function take(whole: Bits | Int, { low, width }: BitRange): Bits {
  return typeof whole === 'object' ? extract(whole, low, width) : extractFromInt(whole, low, width);
}

export function evaluateSlice(walker: Walker, node: ExpressionOf<'slice'>, frame: Frame): Bits {
  const { ranges } = node;
  const whole = walker.value(node.base, frame) as Bits | Int;
  let result: Bits | undefined;
  for (let i = 0; i < ranges.length; i++) {
    const range = evaluateRange(walker, ranges[i], frame);
    try {
      result = result === undefined ? take(whole, range) : concat(result, take(whole, range));
    } catch (error) {
      throw located(error, node);
    }
  }
  return result!;
}

/** `whole` with `value` in these ranges, the first most significant. */
export function replaced(whole: Bits | Int, ranges: readonly BitRange[], value: Bits): Bits | Int {
  if (typeof whole !== 'object') {
    const room = Math.max(bitLength(whole), ...ranges.map(({ low, width }) => low + width)) + 1;
    return signed(replaced(fromInt(validWidth(room), whole), ranges, value) as Bits);
  }
  if (ranges.length === 1) return insert(whole, ranges[0].low, ranges[0].width, value);
  const ordered = ranges.filter(({ width }) => width > 0).sort((a, b) => a.low - b.low);
  if (ordered.some((range, i) => i > 0 && ordered[i - 1].low + ordered[i - 1].width > range.low))
    fail('the slices that are assigned overlap');
  let remaining = ranges.reduce((sum, { width }) => sum + width, 0);
  if (remaining !== value.width)
    fail(`width mismatch: bits(${value.width}) is assigned to ${remaining} bits`);
  return ranges.reduce(
    (bits, { low, width }) => insert(bits, low, width, extract(value, (remaining -= width), width)),
    whole,
  );
}
