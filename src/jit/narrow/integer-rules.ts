/** Terms whose value is an integer. One whose range is known is computed in limbs, and any other by the runtime. */
import * as integer from '../../runtime/integer.js';
import type { RuntimeFunction } from '../fold/calls.js';
import { isNatural, liesIn, rangeOf } from '../fold/ranges.js';
import { Term, type BitsOperand, type IntOperand } from '../residual/term.js';
import * as limbs from './limbs.js';
import type { Limbs } from './limbs.js';
import { commonLimbs, limbsFor, type Held, type Narrower, type Rule } from './narrower.js';
import type { Word, Words } from './words.js';

function atRuntime(narrower: Narrower, term: Term, run: RuntimeFunction): Held {
  const result = narrower.call(
    run,
    term.args.map((arg) => narrower.boxed(arg)),
  );
  result.pinned ||= term.pinned;
  return narrower.fromBoxed(term.sort, result);
}

/** These are right modulo any number of limbs, so the result's range alone says how many are needed. */
function modular(apply: (words: Words, a: Limbs, b: Limbs) => Held, run: RuntimeFunction): Rule {
  return (narrower, term) => {
    const count = limbsFor(term.sort);
    if (count === undefined) return atRuntime(narrower, term, run);
    const [a, b] = term.args.map((arg) => narrower.integer(arg, count));
    return apply(narrower.words, a, b);
  };
}

const plainSum = modular(limbs.add, integer.add);

/** `a + b + carry` is one chain of carries, and not two. */
const sum: Rule = (narrower, term) => {
  const [first, last] = term.args as IntOperand[];
  const count = limbsFor(term.sort);
  if (count === undefined || !(first instanceof Term && first.op === 'add' && liesIn(last, 0n, 1n)))
    return plainSum(narrower, term);
  const [a, b] = first.args.map((arg) => narrower.integer(arg, count));
  return limbs.add(narrower.words, a, b, narrower.integer(last, 1)[0]);
};

function shifting(op: 'shl' | 'shr', run: RuntimeFunction): Rule {
  return (narrower, term) => {
    const [value, amount] = term.args as IntOperand[];
    const count = commonLimbs(term, value);
    if (count === undefined) return atRuntime(narrower, term, run);
    const { words } = narrower;
    const operand = narrower.integer(value, count);
    const [by, most] = [narrower.integer(amount, 1)[0], Number(rangeOf(amount)![1])];
    const fill = op === 'shr' ? limbs.signOf(words, operand) : 0;
    return narrower.fromLimbs(term.sort, limbs.shift(words, op, operand, by, most, fill));
  };
}

function dividing(op: 'div' | 'mod', run: RuntimeFunction): Rule {
  return (narrower, term) => {
    const operands = term.args as IntOperand[];
    if (!operands.every(isNatural) || commonLimbs(...operands) !== 1) return atRuntime(narrower, term, run);
    return [
      narrower.words.make(
        op,
        operands.map((operand) => narrower.integer(operand, 1)[0]),
      ),
    ];
  };
}

function overLimbs(count: (words: Words, limbs: Limbs, width: number) => Word): Rule {
  return (narrower, { args: [value] }) => [
    count(narrower.words, narrower.bits(value), (value as BitsOperand).width),
  ];
}

function highestBit(words: Words, limb: Word, index: number): Word {
  return words.subtract(32 * index + 31, words.make('clz', [limb], 63));
}

export const INTEGER_RULES: Record<string, Rule> = {
  add: sum,
  sub: modular(limbs.subtract, integer.subtract),
  mul: modular(limbs.multiply, integer.multiply),
  shl: shifting('shl', integer.shiftLeft),
  shr: shifting('shr', integer.shiftRight),
  div: dividing('div', integer.floorDiv),
  quot: dividing('div', integer.quotient),
  mod: dividing('mod', integer.floorMod),
  rem: dividing('mod', integer.remainder),
  unsigned: (narrower, { args: [value], sort }) => narrower.fromLimbs(sort, [...narrower.bits(value), 0]),
  signed: (narrower, { args: [value], sort }) =>
    narrower.fromLimbs(
      sort,
      limbs.signExtended(narrower.words, narrower.bits(value), (value as BitsOperand).width),
    ),
  bitCount: overLimbs((words, all) =>
    all.reduce<Word>((total, limb) => words.add(total, words.make('countOnes', [limb], 63)), 0),
  ),
  highestSetBit: overLimbs((words, all) =>
    all.reduce<Word>(
      (below, limb, i) => words.select(words.equal(limb, 0), below, highestBit(words, limb, i)),
      -1,
    ),
  ),
  lowestSetBit: overLimbs((words, all, width) =>
    all.reduceRight<Word>((above, limb, i) => {
      const lowest = words.and(limb, words.subtract(0, limb));
      return words.select(words.equal(limb, 0), above, highestBit(words, lowest, i));
    }, width),
  ),
};
