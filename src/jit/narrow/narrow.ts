/** Rewrites residual code so that each term is a word, a test, or one of the runtime's values. */
import { isLess } from '../../runtime/integer.js';
import { and, not, or, selectTest } from '../fold/logic.js';
import { isBits, kindOf } from '../fold/symbolic.js';
import { newPosition } from '../residual/builder.js';
import type { Step } from '../residual/steps.js';
import {
  BOOLEAN,
  BOXED,
  WORD,
  type BitsOperand,
  type IntOperand,
  type Scalar,
  type Term,
  type Test,
} from '../residual/term.js';
import { BITS_RULES } from './bits-rules.js';
import { INTEGER_RULES } from './integer-rules.js';
import * as limbs from './limbs.js';
import { commonLimbs, limbsFor, Narrower, type Rule } from './narrower.js';
import type { Word } from './words.js';

function comparing(op: 'eq' | 'lt'): Rule {
  return (narrower, { args: [a, b] }) => {
    const { words, code } = narrower;
    if (isBits(a)) return [limbs.equal(words, narrower.bits(a), narrower.bits(b))];
    const count = kindOf(a) === 'integer' ? commonLimbs(a as IntOperand, b as IntOperand) : undefined;
    if (count === undefined) {
      const boxed = [narrower.boxed(a), narrower.boxed(b)];
      return [op === 'eq' ? code.pure(op, boxed, BOOLEAN) : narrower.call(isLess, boxed, BOOLEAN)];
    }
    return [
      (op === 'eq' ? limbs.equal : limbs.less)(words, narrower.integer(a, count), narrower.integer(b, count)),
    ];
  };
}

const TEST_RULES: Record<string, Rule> = {
  eq: comparing('eq'),
  lt: comparing('lt'),
  not: (narrower, { args: [a] }) => [not(narrower.code, narrower.test(a))],
  and: (narrower, { args: [a, b] }) => [and(narrower.code, narrower.test(a), narrower.test(b))],
  or: (narrower, { args: [a, b] }) => [or(narrower.code, narrower.test(a), narrower.test(b))],
};

/** Where a register or a global lies while compiled code runs: among the words, or among the boxes. */
export interface Home {
  readonly offset: number;
  readonly boxed: boolean;
}

/** The view that holds the bytes of one access, and their offset in it. */
function pageOf(
  narrower: Narrower,
  term: Term,
  use: 'readable' | 'writable' | 'undoable',
  size: number,
): [Term, Word] {
  const { code, words } = narrower;
  const [low, high] = narrower.bits(term.args[0]);
  const page = code.read(use, [low, high, size], BOXED);
  code.guard(code.pure('isPage', [page], BOOLEAN), term.detail as number);
  return [page, words.and(low, 0xfff)];
}

/** How many bytes of the limb at this index belong to a value of `size` bytes. */
const bytesOf = (size: number, index: number): number => Math.min(4, size - 4 * index);

const ANY_RULES: Record<string, Rule> = {
  same: (narrower, { args: [value], sort }) => narrower.as(sort, value),
  select: (narrower, { args: [given, a, b], sort }) => {
    const { code, words } = narrower;
    const test = narrower.test(given);
    const [left, right] = [narrower.as(sort, a), narrower.as(sort, b)];
    if (typeof test === 'boolean') return test ? left : right;
    if (sort.kind === 'boolean') return [selectTest(code, test, left[0] as Test, right[0] as Test)];
    if (limbsFor(sort) === undefined) return [code.pure('select', [test, left[0], right[0]], BOXED)];
    return left.map((limb, i) => words.select(test, limb as Word, right[i] as Word));
  },
  call: (narrower, { args, sort, detail, pinned }) => {
    const result = narrower.call(
      detail as () => void,
      args.map((arg) => narrower.boxed(arg)),
    );
    result.pinned ||= pinned;
    return narrower.fromBoxed(sort, result);
  },
  perform: (narrower, { args, sort, detail }) =>
    narrower.fromBoxed(
      sort,
      narrower.code.effect(
        'call',
        args.map((arg) => narrower.boxed(arg)),
        BOXED,
        detail,
      ),
    ),
  invoke: (narrower, { args, sort, detail }) =>
    narrower.fromBoxed(
      sort,
      narrower.code.effect(
        'invoke',
        args.map((arg) => narrower.boxed(arg)),
        BOXED,
        detail,
      ),
    ),
  argument: (narrower, { args, sort }) =>
    narrower.fromBoxed(sort, narrower.code.read('argument', args, BOXED)),
  spend: (narrower, { args }) => [narrower.code.effect('spend', args, BOXED)],
  read: (narrower, { sort, detail }) => {
    const { code } = narrower;
    const { offset, boxed } = detail as Home;
    if (boxed) return narrower.fromBoxed(sort, code.read('readBox', [offset], BOXED));
    return Array.from({ length: limbsFor(sort)! }, (_, i) => code.read('readWord', [offset + i], WORD));
  },
  write: (narrower, { args: [value], detail }) => {
    const { code } = narrower;
    const { offset, boxed } = detail as Home;
    if (boxed) return [code.effect('writeBox', [offset, narrower.boxed(value)], BOXED)];
    return narrower.bits(value).map((limb, i) => code.effect('writeWord', [offset + i, limb], WORD));
  },
  load: (narrower, term) => {
    const size = (term.sort as { width: number }).width / 8;
    const [page, offset] = pageOf(narrower, term, 'readable', size);
    return Array.from({ length: limbs.limbCount(8 * size) }, (_, i) => {
      const bytes = bytesOf(size, i);
      const possible = bytes < 4 ? ~(-1 << (8 * bytes)) : undefined;
      return narrower.code.read(`load${bytes}`, [page, narrower.words.add(offset, 4 * i)], WORD, possible);
    });
  },
  store: (narrower, term) => {
    const size = (term.args[1] as BitsOperand).width / 8;
    const [page, offset] = pageOf(narrower, term, narrower.isUndoable ? 'undoable' : 'writable', size);
    const { code, words } = narrower;
    for (const [i, limb] of narrower.bits(term.args[1]).entries())
      code.effect(`store${bytesOf(size, i)}`, [page, words.add(offset, 4 * i), limb], WORD);
    if (size > 1) code.effect('stored', [page], BOXED);
    return [];
  },
  beginUndoable: (narrower) => [(narrower.isUndoable = true)],
  endUndoable: (narrower) => [(narrower.isUndoable = false), narrower.code.effect('forget', [], BOXED)],
};

const RULES_BY_SORT: Record<string, Record<string, Rule>> = {
  bits: BITS_RULES,
  integer: INTEGER_RULES,
  boolean: TEST_RULES,
};

export function narrow(steps: readonly Step[]): Step[] {
  const narrower = new Narrower();
  const { code } = narrower;
  const nested = (list: readonly Step[], isLoop = false): Step[] => {
    const position = newPosition();
    code.inside(position, () => list.forEach(visit), isLoop);
    return position.steps;
  };
  const visit = (step: Step): void => {
    switch (step.kind) {
      case 'let': {
        const { term } = step;
        return narrower.hold(
          term,
          (ANY_RULES[term.op] ?? RULES_BY_SORT[term.sort.kind][term.op])(narrower, term),
        );
      }
      case 'if': {
        const test = narrower.test(step.test);
        const [then, otherwise] = [nested(step.then), nested(step.otherwise)];
        const term = typeof test === 'boolean' ? code.pure('same', [test], BOOLEAN) : test;
        return code.push({ kind: 'if', test: term, then, otherwise });
      }
      case 'block':
      case 'loop':
        return code.push({ ...step, body: nested(step.body, step.kind === 'loop') });
      case 'set': {
        const pairs = step.pairs.flatMap(([phi, value]) => {
          const held = narrower.as(phi.sort, value);
          return narrower.phi(phi).map((word, i): [Term, Scalar] => [word, held[i]]);
        });
        return code.push({ kind: 'set', pairs });
      }
      case 'return':
        return code.push({ kind: 'return', value: narrower.boxed(step.value) });
      default:
        return code.push(step);
    }
  };
  steps.forEach(visit);
  return code.at.steps;
}
