/** Where paths meet: what they agree on stays known, and each part that differs becomes one choice. */
import { Real } from '../../runtime/real.js';
import { RecordValue } from '../../runtime/value.js';
import type { Builder } from '../residual/builder.js';
import {
  BOOLEAN,
  BOXED,
  type Term,
  type BitsOperand,
  type IntOperand,
  type Scalar,
  type Sort,
  type Test,
} from '../residual/term.js';
import * as bitvectors from './bitvectors.js';
import * as integers from './integers.js';
import { selectTest } from './logic.js';
import { hull } from './ranges.js';
import { scaled, Scaled, scaledOf, type RealOperand } from './reals.js';
import { isBits, kindOf, partsOf, sameValue, withParts, type Symbolic } from './symbolic.js';
import { bitsSort, commonStretches, join, sameBits, slice } from './vectors.js';

/** Makes the value that is `values[i]` on path i. */
export type Chooser = (values: readonly (Scalar | Scaled)[], sort: Sort) => Scalar;

/** Undefined if one path has no value, or if the values differ in width or shape. */
export function merge(given: readonly (Symbolic | undefined)[], choose: Chooser): Symbolic | undefined {
  if (given.includes(undefined)) return undefined;
  const values = given as readonly Symbolic[];
  const [first] = values;
  if (values.every((value) => value === first)) return first;
  if (isBits(first)) {
    const alike = values.every((value) => isBits(value) && value.width === first.width);
    return alike ? mergeBits(values as BitsOperand[], choose) : undefined;
  }
  if (partsOf(first)) return mergeParts(values, choose);
  if (values.some((value) => partsOf(value) || kindOf(value as Scalar) !== kindOf(first as Scalar)))
    return undefined;
  if (values.every((value) => sameValue(value, first))) return first;
  if (values.some((value) => value instanceof Scaled || value instanceof Real)) {
    const forms = (values as RealOperand[]).map(scaledOf);
    if (!forms.includes(undefined)) return mergeScaled(forms as Scaled[], choose);
  }
  return choose(values as Scalar[], sortOf(values as Scalar[]));
}

export function sortOf(values: readonly (Scalar | Scaled)[]): Sort {
  const [first] = values;
  if (isBits(first)) return bitsSort(first.width);
  const kind = kindOf(first);
  return kind === 'integer' ? hull(values as IntOperand[]) : kind === 'boolean' ? BOOLEAN : BOXED;
}

function mergeParts(values: readonly Symbolic[], choose: Chooser): Symbolic | undefined {
  const [first] = values;
  const lists = values.map(partsOf);
  const shapeOf = (value: Symbolic): unknown => value instanceof RecordValue && value.shape;
  if (lists.some((parts, i) => parts?.length !== lists[0]!.length || shapeOf(values[i]) !== shapeOf(first)))
    return undefined;
  const parts = lists[0]!.map((_, i) =>
    merge(
      lists.map((list) => list![i]),
      choose,
    ),
  );
  return parts.includes(undefined) ? undefined : withParts(first, parts as Symbolic[]);
}

function mergeScaled(forms: readonly Scaled[], choose: Chooser): Symbolic {
  const part = (key: keyof Scaled): IntOperand =>
    merge(
      forms.map((form) => form[key]),
      choose,
    ) as IntOperand;
  return scaled(part('mantissa'), part('exponent'));
}

/** A loop over lanes changes one lane at a time, and only that lane should cost a choice. */
function mergeBits(values: readonly BitsOperand[], choose: Chooser): BitsOperand {
  const [first] = values;
  const parts: BitsOperand[] = [];
  let differsFrom: number | undefined;
  const chooseUpTo = (end: number): void => {
    if (differsFrom === undefined) return;
    const [low, width] = [differsFrom, end - differsFrom];
    parts.push(
      choose(
        values.map((value) => slice(value, low, width)),
        bitsSort(width),
      ) as BitsOperand,
    );
    differsFrom = undefined;
  };
  for (const [low, width] of commonStretches(values)) {
    const part = slice(first, low, width);
    if (values.every((value) => sameBits(slice(value, low, width), part))) {
      chooseUpTo(low);
      parts.push(part);
    } else differsFrom ??= low;
  }
  chooseUpTo(first.width);
  return join(...parts);
}

export function select(code: Builder, test: Term, a: Scalar, b: Scalar, sort: Sort): Scalar {
  if (sort.kind === 'bits') return bitvectors.select(code, test, a as BitsOperand, b as BitsOperand);
  if (sort.kind === 'integer') return integers.select(code, test, a as IntOperand, b as IntOperand);
  if (sort.kind === 'boolean') return selectTest(code, test, a as Test, b as Test);
  return code.pure('select', [test, a, b], sort);
}
