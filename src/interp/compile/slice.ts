/** Reading and writing slices, and the bitfields that name them. */
import type { Expression, Slice } from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import { concat, fromInt, signed, validWidth, type Bits } from '../../runtime/bits.js';
import { fail } from '../../runtime/failure.js';
import { bitLength, type Int } from '../../runtime/integer.js';
import { extract, extractFromInt, insert } from '../../runtime/slices.js';
import {
  constant,
  folded,
  NO_FRAME,
  Operand,
  type Code,
  type Frame,
  type Place,
  type Run,
  type Term,
} from '../code.js';
import { located } from '../interruption.js';
import { BITS, describeType, INTEGER, type BitRange, type Type } from '../types.js';
import type { Context } from './context.js';
import { compileExpression, compileInteger, type ExpressionOf } from './expression.js';

/** Two operands, evaluated once each and in the order written, and how they give a position and a width. */
export interface RangeCode {
  readonly form: Slice['kind'];
  readonly first: Operand<Int>;
  readonly second: Operand<Int>;
  readonly fixed?: BitRange;
  readonly width?: Term;
}

export function fixedRange(range: BitRange): RangeCode {
  const [first, second] = [range.low, range.width].map((value) => new Operand<Int>(constant(INTEGER, value)));
  return { form: 'length', first, second, fixed: range, width: range.width };
}

function operandsOf(slice: Slice): Expression[] {
  if (slice.kind === 'single') return [slice.index];
  if (slice.kind === 'range') return [slice.high, slice.low];
  return [slice.kind === 'length' ? slice.low : slice.index, slice.length];
}

export function compileRange(context: Context, slice: Slice): RangeCode {
  const [first, second = constant(INTEGER, 1)] = operandsOf(slice).map((operand): Code =>
    compileInteger(context, operand),
  );
  const width =
    slice.kind !== 'range' ? second.term : second.constant === 0 ? termAbove(context, slice.high) : undefined;
  const range: RangeCode = {
    form: slice.kind,
    first: new Operand(first),
    second: new Operand(second),
    fixed: undefined,
    width,
  };
  return first.constant === undefined || second.constant === undefined
    ? range
    : fixedRange(evaluateRange(range, NO_FRAME));
}

/** N, of `N-1`. */
function termAbove(context: Context, high: Expression): Term | undefined {
  if (high.kind !== 'binary' || high.operator !== 'sub' || high.left.kind !== 'name') return undefined;
  return high.right.kind === 'integer' && high.right.digits === '1'
    ? compileInteger(context, high.left).term
    : undefined;
}

function toNumber(value: Int): number {
  return typeof value === 'number' ? value : Number(value);
}

export function evaluateRange({ form, first, second }: RangeCode, frame: Frame): BitRange {
  const a = toNumber(first.get(frame));
  const b = toNumber(second.get(frame));
  return {
    low: form === 'range' ? b : form === 'scaled' ? a * b : a,
    width: form === 'range' ? a - b + 1 : b,
  };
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
  const whole = new Operand(base);
  const [range] = ranges;
  const readOne: Run = (frame) => {
    const value = whole.get(frame);
    const { low, width } = evaluateRange(range, frame);
    try {
      return take(value, low, width);
    } catch (error) {
      throw located(error, site);
    }
  };
  const readSeveral: Run = (frame) => {
    const value = whole.get(frame);
    return ranges
      .map((each) => evaluateRange(each, frame))
      .map(({ low, width }) => take(value, low, width))
      .reduce(concat);
  };
  const code = ranges.length === 1 ? { type, run: readOne, width: range.width } : { type, run: readSeveral };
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
    const { slot = -1 } = base;
    const write: Place['write'] = (frame, value) => {
      const { low, width } = evaluateRange(range, frame);
      if (slot >= 0) frame[slot] = insert(frame[slot] as Bits, low, width, value as Bits);
      else base.write(frame, insert(base.read(frame) as Bits, low, width, value as Bits));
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
