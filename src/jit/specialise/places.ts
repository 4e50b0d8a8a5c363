/** Reading and replacing the parts of a value: slices, fields and elements. */
import { validWidth } from '../../runtime/bits.js';
import type { ArrayType, Expression, ExpressionOf, Place, Range } from '../../typing/tree.js';
import * as bitvectors from '../fold/bitvectors.js';
import * as integers from '../fold/integers.js';
import { merge, select } from '../fold/merge.js';
import { isBits, partsOf, scalarOf, withParts, type Symbolic } from '../fold/symbolic.js';
import { join, slice } from '../fold/vectors.js';
import { Fallback } from '../residual/fallback.js';
import { Term, type BitsOperand, type IntOperand } from '../residual/term.js';
import type { Specialiser } from './context.js';
import { known } from './paths.js';
import { hasSameShape } from './types.js';

/** An element at an unknown index is a choice among them all. */
const MOST_CHOICES = 32;

function bounds(s: Specialiser, { form, first, second }: Range): [low: IntOperand, width: number] {
  const { code } = s;
  const [a, b] = [s.value(first) as IntOperand, s.value(second) as IntOperand];
  const width = known(s, form === 'range' ? widthBetween(s, a, b) : b, 'a width');
  if (width < 0) throw new Fallback('a slice of negative width');
  return [
    form === 'range' ? b : form === 'length' ? a : integers.multiply(code, a, width),
    validWidth(width),
  ];
}

/** In `x[i+7 : i]` the width is known, though neither bound is. */
function widthBetween({ code }: Specialiser, high: IntOperand, low: IntOperand): IntOperand {
  const split = (value: IntOperand): IntOperand[] =>
    value instanceof Term && value.op === 'add' && !(value.args[1] instanceof Term)
      ? (value.args as IntOperand[])
      : [value, 0];
  const [[a, i], [b, j]] = [split(high), split(low)];
  return integers.add(code, a === b ? integers.subtract(code, i, j) : integers.subtract(code, high, low), 1);
}

export function readSlice(s: Specialiser, { base, ranges }: ExpressionOf<'slice'>): BitsOperand {
  const { code } = s;
  const whole = s.value(base);
  const parts = ranges.map((range) => {
    const [low, width] = bounds(s, range);
    if (!isBits(whole)) {
      const shifted = integers.shiftRight(code, whole as IntOperand, integers.checked(code, low, 0));
      return bitvectors.ofInteger(code, shifted, width);
    }
    if (width > whole.width) throw new Fallback('a slice outside its bitvector');
    return bitvectors.extract(code, whole, low, width);
  });
  return parts.length === 1 ? parts[0] : join(...parts.reverse());
}

function withSlice(s: Specialiser, old: Symbolic, ranges: readonly Range[], value: BitsOperand): BitsOperand {
  if (!isBits(old)) throw new Fallback('an assignment to a slice of an integer');
  const all = ranges.map((range) => bounds(s, range));
  let left = value.width;
  if (all.reduce((total, [, width]) => total + width, 0) !== left || left > old.width)
    throw new Fallback('a width mismatch');
  if (all.length > 1) refuseOverlap(s, all);
  return all.reduce<BitsOperand>(
    (whole, [low, width]) => bitvectors.insert(s.code, whole, low, slice(value, (left -= width), width)),
    old,
  );
}

function refuseOverlap(s: Specialiser, all: readonly [IntOperand, number][]): void {
  const spans = all.map(([low, width]) => [known(s, low, 'a position'), width]).sort((a, b) => a[0] - b[0]);
  if (spans.some(([low, width], i) => low + width > (spans[i + 1]?.[0] ?? Infinity)))
    throw new Fallback('slices that overlap');
}

function indexOf(s: Specialiser, base: Expression, index: Expression, length: number): IntOperand {
  const { index: labels, low } = base.type as ArrayType;
  const given = s.value(index);
  if (labels && typeof given !== 'string') throw new Fallback('a label that only running tells');
  const offset = labels
    ? labels.labels.indexOf(given as string)
    : integers.subtract(s.code, given as IntOperand, low);
  if (offset instanceof Term && length > MOST_CHOICES) known(s, offset, 'an index');
  return integers.checked(s.code, offset, 0, length - 1);
}

function chosenIf({ code }: Specialiser, index: Term, at: number, a: Symbolic, b: Symbolic): Symbolic {
  const test = integers.equal(code, index, at);
  if (typeof test === 'boolean') return test ? a : b;
  const value = merge([a, b], ([x, y], sort) =>
    select(code, test, scalarOf(code, x), scalarOf(code, y), sort),
  );
  if (value === undefined) throw new Fallback('elements of different shapes');
  return value;
}

export function readElement(s: Specialiser, { base, index }: ExpressionOf<'element'>): Symbolic {
  const elements = s.value(base) as Symbolic[];
  const at = indexOf(s, base, index, elements.length);
  if (!(at instanceof Term)) return elements[at as number];
  return elements.reduce((others, element, i) => chosenIf(s, at, i, element, others));
}

export function assign(s: Specialiser, target: Place, value: Symbolic, checksShape: boolean): void {
  const checked = (old: Symbolic | undefined): Symbolic => {
    if (checksShape && old !== undefined && !hasSameShape(old, value)) throw new Fallback('a width mismatch');
    return value;
  };
  if (target.kind === 'local') {
    const { slot } = target.variable;
    s.path.frame[slot] = checked(s.path.frame[slot]);
  } else if (target.kind === 'global') {
    const cell = s.outside.cellOf(target.global);
    s.path.written.set(cell, checked(checksShape ? s.read(cell) : undefined));
  } else {
    const old = s.value(target.base);
    let whole: Symbolic;
    if (target.kind === 'slice') whole = withSlice(s, old, target.ranges, value as BitsOperand);
    else {
      const parts = partsOf(old)!;
      const at = target.kind === 'field' ? target.index : indexOf(s, target.base, target.index, parts.length);
      const replaced =
        at instanceof Term
          ? parts.map((part, i) => chosenIf(s, at, i, checked(part), part))
          : parts.with(at as number, checked(parts[at as number]));
      whole = withParts(old, replaced);
    }
    assign(s, target.base as Place, whole, false);
  }
}
