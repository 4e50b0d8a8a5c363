/** Reading and writing slices, and the bitfields that name them. */
import type { Slice } from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import {
  concat,
  extract,
  extractFromInt,
  fromInt,
  insert,
  signed,
  validWidth,
  type Bits,
} from '../../runtime/bits.js';
import { fail } from '../../runtime/failure.js';
import { bitLength, type Int } from '../../runtime/integer.js';
import { folded, NO_FRAME, type Code, type Frame, type Place, type Run } from '../code.js';
import { located } from '../interruption.js';
import { BITS, describeType, type BitRange, type Type } from '../types.js';
import type { Context } from './context.js';
import { compileExpression, compileInteger, type ExpressionOf } from './expression.js';

/** Two operands, evaluated once each and in the order written, and how they give a position and a width. */
export interface RangeCode {
  readonly form: Slice['kind'];
  readonly first: Run<Int>;
  readonly second: Run<Int>;
  readonly fixed?: BitRange;
}

export function fixedRange(range: BitRange): RangeCode {
  return { form: 'length', first: () => range.low, second: () => range.width, fixed: range };
}

export function compileRange(context: Context, slice: Slice): RangeCode {
  const operands =
    slice.kind === 'single'
      ? [slice.index]
      : slice.kind === 'range'
        ? [slice.high, slice.low]
        : [slice.kind === 'length' ? slice.low : slice.index, slice.length];
  const codes = operands.map((operand) => compileInteger(context, operand));
  const range: RangeCode = { form: slice.kind, first: codes[0].run, second: codes[1]?.run ?? (() => 1) };
  return codes.every((code) => code.constant !== undefined)
    ? fixedRange(evaluateRange(range, NO_FRAME))
    : range;
}

function toNumber(value: Int): number {
  return typeof value === 'number' ? value : Number(value);
}

export function evaluateRange({ form, first, second }: RangeCode, frame: Frame): BitRange {
  const a = toNumber(first(frame));
  const b = toNumber(second(frame));
  if (form === 'range') return { low: b, width: a - b + 1 };
  return { low: form === 'scaled' ? a * b : a, width: b };
}

export function compileSlices(context: Context, node: ExpressionOf<'slice'>): Code {
  const base = compileExpression(context, node.base);
  return readRanges(
    context,
    node,
    base,
    node.slices.map((slice) => compileRange(context, slice)),
  );
}

function sliceable(context: Context, at: Span, type: Type): void {
  if (type.kind !== 'bits' && type.kind !== 'integer')
    throw context.typeError(at, `${describeType(type)} cannot be sliced`);
}

export function readRanges(context: Context, at: Span, base: Code, ranges: RangeCode[], type = BITS): Code {
  sliceable(context, at, base.type);
  const site = context.site(at);
  const take = (base.type.kind === 'bits' ? extract : extractFromInt) as (
    whole: unknown,
    low: number,
    width: number,
  ) => Bits;
  const whole = base.run;
  const [range] = ranges;
  const readOne: Run = (frame) => {
    const value = whole(frame);
    const { low, width } = range.fixed ?? evaluateRange(range, frame);
    try {
      return take(value, low, width);
    } catch (error) {
      throw located(error, site);
    }
  };
  const readSeveral: Run = (frame) => {
    const value = whole(frame);
    return ranges
      .map((each) => evaluateRange(each, frame))
      .map(({ low, width }) => take(value, low, width))
      .reduce(concat);
  };
  const code = { type, run: ranges.length === 1 ? readOne : readSeveral };
  return ranges.every((each) => each.fixed) ? folded(code, [base]) : code;
}

export function rangesPlace(
  context: Context,
  at: Span,
  base: Place,
  ranges: RangeCode[],
  type = BITS,
): Place {
  const read = readRanges(context, at, { type: base.type, run: base.read }, ranges, type).run;
  const [range] = ranges;
  if (base.type.kind === 'bits' && ranges.length === 1) {
    const write: Place['write'] = (frame, value) => {
      const whole = base.read(frame) as Bits;
      const { low, width } = range.fixed ?? evaluateRange(range, frame);
      base.write(frame, insert(whole, low, width, value as Bits));
    };
    return { type, read, write };
  }
  const write: Place['write'] = (frame, value) => {
    const whole = base.read(frame) as Bits | Int;
    const positions = ranges.map((each) => evaluateRange(each, frame));
    if (typeof whole === 'object') return base.write(frame, scatter(whole, positions, value as Bits));
    const room = Math.max(bitLength(whole), ...positions.map(({ low, width }) => low + width)) + 1;
    base.write(frame, signed(scatter(fromInt(validWidth(room), whole), positions, value as Bits)));
  };
  return { type, read, write };
}

function scatter(whole: Bits, positions: BitRange[], value: Bits): Bits {
  const ordered = positions.filter(({ width }) => width > 0).sort((a, b) => a.low - b.low);
  if (ordered.some((range, i) => i > 0 && ordered[i - 1].low + ordered[i - 1].width > range.low)) {
    fail('the slices that are assigned overlap');
  }
  const pieces = split(
    value,
    positions.map(({ width }) => width),
  );
  return positions.reduce((bits, { low, width }, i) => insert(bits, low, width, pieces[i]), whole);
}

/** Cuts `value` into pieces of these widths, the most significant first. */
export function split(value: Bits, widths: number[]): Bits[] {
  let remaining = widths.reduce((sum, width) => sum + width, 0);
  if (remaining !== value.width)
    fail(`width mismatch: bits(${value.width}) is assigned to ${remaining} bits`);
  return widths.map((width) => extract(value, (remaining -= width), width));
}
