/** Terms whose value is a bitvector. */
import { Bits } from '../../runtime/bits.js';
import { maskOf } from '../../runtime/words.js';
import { rangeOf, trailingZeros } from '../fold/ranges.js';
import { WORD, type BitsOperand, type IntOperand, type Term } from '../residual/term.js';
import * as limbs from './limbs.js';
import { limbCount, type Limbs } from './limbs.js';
import type { Narrower, Rule } from './narrower.js';
import type { Word, Words } from './words.js';

function widthOf({ sort }: Term): number {
  return (sort as { width: number }).width;
}

/** The rule may leave bits set above the width, and limbs beyond it. */
function truncating(rule: (narrower: Narrower, term: Term) => Limbs): Rule {
  return (narrower, term) => limbs.truncated(narrower.words, rule(narrower, term), widthOf(term));
}

function binary(apply: (words: Words, a: Limbs, b: Limbs) => Limbs): Rule {
  return truncating((narrower, { args: [a, b] }) =>
    apply(narrower.words, narrower.bits(a), narrower.bits(b)),
  );
}

function bitwise(op: 'and' | 'or' | 'xor'): Rule {
  return binary((words, a, b) => a.map((limb, i) => words[op](limb, b[i])));
}

function shifted(narrower: Narrower, op: 'shl' | 'shr', { args: [value, amount] }: Term): Limbs {
  const most = Number(rangeOf(amount as IntOperand)![1]);
  return limbs.shift(narrower.words, op, narrower.bits(value), narrower.integer(amount, 1)[0], most);
}

/** Whether a slice of this width, at this position, certainly touches no more words than it must. */
function isAligned(position: IntOperand, width: number): boolean {
  return 2 ** trailingZeros(position) >= Math.min(width, 32);
}

/** A long vector is put in a table, before the loop that goes over its lanes. */
function extract(narrower: Narrower, term: Term): Limbs {
  const [value, position] = term.args as [BitsOperand, IntOperand];
  if (value.width <= 64) return shifted(narrower, 'shr', term);
  const { words, code } = narrower;
  const table = code.pure('table', [...narrower.bits(value), 0], WORD);
  const [low] = narrower.integer(position, 1);
  const entry = (i: number): Word => words.make('lookUp', [table, words.add(words.shiftRight(low, 5), i)]);
  return Array.from({ length: limbCount(widthOf(term)) }, (_, i) => {
    if (trailingZeros(position) >= 5) return entry(i);
    return limbs.funnel(words, entry(i), isAligned(position, widthOf(term)) ? 0 : entry(i + 1), low);
  });
}

function insert(narrower: Narrower, term: Term): Limbs {
  const [value, position, part] = term.args as [BitsOperand, IntOperand, BitsOperand];
  const { words } = narrower;
  const [low] = narrower.integer(position, 1);
  const [index, by] = [words.shiftRight(low, 5), trailingZeros(position) >= 5 ? 0 : low];
  const reach = limbCount(part.width) + (by === 0 || isAligned(position, part.width) ? 0 : 1);
  const placed = (piece: BitsOperand): Limbs =>
    by === 0 ? narrower.bits(piece) : limbs.shiftLeftWithinWord(words, narrower.bits(piece), by);
  const [data, masks] = [placed(part), placed(new Bits(part.width, maskOf(part.width)))];
  return narrower.bits(value).map((old, k) => {
    let limb = old;
    for (let j = 0; j < reach && j <= k; j++) {
      const merged = words.or(words.and(old, words.xor(masks[j], -1)), data[j]);
      limb = words.select(words.equal(index, k - j), merged, limb);
    }
    return limb;
  });
}

export const BITS_RULES: Record<string, Rule> = {
  and: bitwise('and'),
  or: bitwise('or'),
  xor: bitwise('xor'),
  invert: truncating((narrower, { args }) =>
    narrower.bits(args[0]).map((limb) => narrower.words.xor(limb, -1)),
  ),
  add: binary(limbs.add),
  sub: binary(limbs.subtract),
  mul: binary(limbs.multiply),
  shl: truncating((narrower, term) => shifted(narrower, 'shl', term)),
  shr: (narrower, term) => shifted(narrower, 'shr', term),
  signExtend: truncating((narrower, term) => {
    const value = term.args[0] as BitsOperand;
    const signed = limbs.signExtended(narrower.words, narrower.bits(value), value.width);
    return limbs.resized(narrower.words, signed, limbCount(widthOf(term)));
  }),
  ofInteger: truncating((narrower, term) => narrower.integer(term.args[0], limbCount(widthOf(term)))),
  extract: truncating(extract),
  insert,
};
