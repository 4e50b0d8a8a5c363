/** What the rules of narrowing share: how each value is held, and the ways from one form to another. */
import { Bits } from '../../runtime/bits.js';
import type { RuntimeFunction } from '../fold/calls.js';
import { rangeOf, WIDEST_NARROWED, wordsFor } from '../fold/ranges.js';
import { kindOf } from '../fold/symbolic.js';
import { Builder } from '../residual/builder.js';
import {
  BOOLEAN,
  BOXED,
  Term,
  Vector,
  WORD,
  type BitsOperand,
  type IntOperand,
  type Scalar,
  type Sort,
  type Test,
} from '../residual/term.js';
import { constantLimbs, limbCount, padded, resized, wordAt, type Limbs } from './limbs.js';
import { bitsOfLimbs, integerOfLimbs, integerOfPair, limbOfBits, limbOfInteger } from './support.js';
import { Words, type Word } from './words.js';

/** A bitvector or a bounded integer is limbs. Anything else is one test, or one of the runtime's values. */
export type Held = readonly Scalar[];

/** How many limbs hold a value of the sort, if limbs do. */
export function limbsFor(sort: Sort): number | undefined {
  if (sort.kind === 'bits') return limbCount(sort.width);
  return sort.kind === 'integer' && sort.range ? wordsFor(sort.range) : undefined;
}

/** Enough limbs for each of the integers, if all are small enough for limbs. */
export function commonLimbs(...values: IntOperand[]): number | undefined {
  const ranges = values.map(rangeOf);
  const count = ranges.includes(undefined) ? Infinity : Math.max(...ranges.map((range) => wordsFor(range!)));
  return count <= WIDEST_NARROWED / 32 + 1 ? count : undefined;
}

export class Narrower {
  readonly code = new Builder(true);
  readonly words = new Words(this.code);
  /** Whether the present instruction's stores must be kept undoable. */
  isUndoable = false;
  private readonly held = new Map<Term, Held>();

  hold(term: Term, held: Held): void {
    this.held.set(term, held);
  }

  /** A phi is given its words when it is first assigned. */
  phi(term: Term): Term[] {
    let held = this.held.get(term);
    if (!held) {
      const count = limbsFor(term.sort);
      const sort = count !== undefined ? WORD : term.sort.kind === 'boolean' ? BOOLEAN : BOXED;
      const make = (): Term => this.code.phi(sort, term.depth);
      this.held.set(term, (held = Array.from({ length: count ?? 1 }, make)));
    }
    return held as Term[];
  }

  test(value: Scalar): Test {
    return value instanceof Term ? (this.held.get(value)![0] as Test) : (value as boolean);
  }

  bits(given: Scalar): Limbs {
    const value = given as BitsOperand;
    if (value instanceof Bits) return constantLimbs(value.value, limbCount(value.width));
    const { words } = this;
    const limbs = padded([], limbCount(value.width));
    let start = 0;
    for (const { source, low, width } of value.pieces) {
      const from = source instanceof Term ? (this.held.get(source) as Limbs) : this.bits(source);
      for (let done = 0; done < width;) {
        const at = start + done;
        const length = Math.min(width - done, 32 - (at & 31));
        const reach = from.slice(0, limbCount(low + done + length));
        const part = words.lowBits(wordAt(words, reach, low + done), (at & 31) + length === 32 ? 32 : length);
        limbs[at >> 5] = words.or(limbs[at >> 5], words.shiftLeft(part, at & 31));
        done += length;
      }
      start += width;
    }
    return limbs;
  }

  /** The lowest `count` limbs of an integer, in two's complement. */
  integer(value: Scalar, count: number): Limbs {
    if (!(value instanceof Term)) return constantLimbs(value as number, count);
    const held = this.held.get(value)!;
    if (rangeOf(value)) return resized(this.words, held as Limbs, count);
    return Array.from({ length: count }, (_, i) => this.call(limbOfInteger, [held[0], i], WORD));
  }

  /** As the tree-walker holds it. */
  boxed(value: Scalar): Scalar {
    if (value instanceof Vector) return this.call(bitsOfLimbs, [value.width, ...this.bits(value)]);
    if (!(value instanceof Term)) return value;
    const held = this.held.get(value)!;
    return kindOf(value) === 'integer' && rangeOf(value) ? this.boxedInteger(held as Limbs) : held[0];
  }

  as(sort: Sort, value: Scalar): Held {
    const count = limbsFor(sort);
    if (count === undefined) return [this.boxed(value)];
    return sort.kind === 'bits' ? this.bits(value) : this.integer(value, count);
  }

  fromBoxed(sort: Sort, boxed: Term): Held {
    const count = limbsFor(sort);
    if (count === undefined || (count === 1 && sort.kind === 'integer')) return [boxed];
    const limbOf = sort.kind === 'bits' ? limbOfBits : limbOfInteger;
    return Array.from({ length: count }, (_, i) => this.call(limbOf, [boxed, i], WORD));
  }

  /** The limbs are an integer's, in two's complement. */
  fromLimbs(sort: Sort, limbs: Limbs): Held {
    const count = limbsFor(sort);
    return count === undefined ? [this.boxedInteger(limbs)] : resized(this.words, limbs, count);
  }

  call(run: RuntimeFunction, args: readonly Scalar[], sort = BOXED): Term {
    return this.code.pure('call', args, sort, run);
  }

  private boxedInteger(limbs: Limbs): Word {
    return limbs.length === 1
      ? limbs[0]
      : this.call(limbs.length === 2 ? integerOfPair : integerOfLimbs, limbs);
  }
}

export type Rule = (narrower: Narrower, term: Term) => Held;
