/** A loop is unrolled while that leaves little code. The rounds that remain become a loop in the residual code. */
import { STEPS_PER_ROUND } from '../../interp/loop-limit.js';
import type { StatementOf } from '../../typing/tree-statements.js';
import * as integers from '../fold/integers.js';
import { not } from '../fold/logic.js';
import { hull, rangeOf } from '../fold/ranges.js';
import { learn, newPosition, settled } from '../residual/builder.js';
import { Fallback } from '../residual/fallback.js';
import { Term, UNBOUNDED, type IntOperand, type Test } from '../residual/term.js';
import type { Path, Specialiser } from './context.js';
import { carried, Head } from './loop-head.js';
import { copyOf, orExit } from './paths.js';

/** Unrolling stops where the rounds that remain would add more terms than this. */
const MOST_UNROLLED_TERMS = 200;
const FEWEST_ROUNDS_IN_A_LOOP = 7;
/** Loops that run no more often than this, all told, cannot come near the step limit. */
const UNCOUNTED_ROUNDS = 1 << 14;
/** An integer whose range still grows after this many trials is taken as unbounded. */
const TRIALS_BEFORE_WIDENING = 2;
const MOST_TRIALS = 12;

interface Round {
  /** Whether the round is to run. */
  test(): Test;
  /** Says whether any path reaches the next round. */
  run(): boolean;
}

export function forLoop(s: Specialiser, node: StatementOf<'for'>): boolean {
  const { code } = s;
  const [from, to] = [s.value(node.from) as IntOperand, s.value(node.to) as IntOperand];
  const step = node.down ? -1 : 1;
  const remainingFrom = (index: IntOperand): IntOperand =>
    integers.add(
      code,
      node.down ? integers.subtract(code, index, to) : integers.subtract(code, to, index),
      1,
    );
  if (node.limit)
    code.guard(not(code, integers.less(code, s.value(node.limit) as IntOperand, remainingFrom(from))));
  const { slot } = node.variable;
  const unrolls = s.lessons.keptApart.has(node);
  let index = from;
  for (let done = 0, sizeBefore = code.size; ; done++, index = integers.add(code, index, step)) {
    const remaining = remainingFrom(index);
    if (remaining instanceof Term) break;
    if (remaining <= 0) return true;
    const growth = done > 0 ? ((code.size - sizeBefore) / done) * Number(remaining) : 0;
    const isCostly = growth > MOST_UNROLLED_TERMS || Number(remaining) + done > s.outside.roundsUnrolled;
    if (!unrolls && remaining >= FEWEST_ROUNDS_IN_A_LOOP && isCostly) break;
    s.path.frame[slot] = index;
    s.cost += STEPS_PER_ROUND;
    if (!s.block(node.body)) return false;
  }
  const sort = hull([index, integers.add(code, to, step)]);
  const counter = carried(s, sort, node);
  const most = rangeOf(remainingFrom(index))?.[1];
  return residualLoop(
    s,
    node,
    most === undefined ? Infinity : Number(most),
    [counter, index, () => integers.add(code, counter, step)],
    {
      test: () => not(code, node.down ? integers.less(code, counter, to) : integers.less(code, to, counter)),
      run: () => {
        // Inside the body, the counter has not passed its last value.
        const inside = hull([index, to]);
        s.path.frame[slot] = inside === UNBOUNDED ? counter : code.read('same', [counter], inside);
        return s.block(node.body);
      },
    },
  );
}

export function conditionalLoop(s: Specialiser, node: StatementOf<'while' | 'repeat'>): boolean {
  const { code } = s;
  const limit = node.limit && (s.value(node.limit) as IntOperand);
  const test = (): Test =>
    node.kind === 'while' ? (s.value(node.test) as Test) : not(code, s.value(node.test) as Test);
  const run = (done: IntOperand): boolean => {
    if (limit !== undefined) code.guard(integers.less(code, done, limit));
    return s.block(node.body);
  };
  let done = 0;
  if (node.kind === 'repeat' && !run(done++)) return false;
  for (const sizeBefore = code.size; ; done++) {
    const isCostly = code.size - sizeBefore > MOST_UNROLLED_TERMS || done >= s.outside.roundsUnrolled;
    if (isCostly && !s.lessons.keptApart.has(node)) break;
    // The test is tried apart, as it must not run twice if the loop turns out to be residual.
    const [before, trial] = [s.path, newPosition()];
    s.path = copyOf(before);
    const goesOn = code.inside(trial, () => settled(test()));
    if (typeof goesOn !== 'boolean') {
      s.path = before;
      break;
    }
    for (const step of trial.steps) code.push(step);
    if (!goesOn) return true;
    s.cost += STEPS_PER_ROUND;
    if (!run(done)) return false;
  }
  const counter = carried(s, UNBOUNDED, node);
  return residualLoop(s, node, Infinity, [counter, done, () => integers.add(code, counter, 1)], {
    test,
    run: () => run(counter),
  });
}

type Counter = [phi: Term, first: IntOperand, next: () => IntOperand];

/** Tries the body until what it assumes at its head also holds at its end. */
function residualLoop(
  s: Specialiser,
  origin: object,
  most: number,
  [counter, first, next]: Counter,
  round: Round,
): boolean {
  const { code, activation, path: entry, repeats, cost } = s;
  const head = new Head(s, origin, entry);
  const returns = activation.returns.length;
  s.repeats = repeats * Math.max(most, 1);
  try {
    for (let trial = 0; trial < MOST_TRIALS; trial++) {
      const [position, label] = [newPosition(), code.label()];
      let exit: Path | undefined;
      s.path = copyOf(head.path);
      s.cost = cost;
      activation.returns.length = returns;
      const body = (): boolean => {
        const test = settled(round.test());
        if (test !== true) exit = copyOf(s.path);
        if (test === false) return (code.push({ kind: 'leave', label }), false);
        if (test !== true) {
          code.push({ kind: 'if', test, then: [], otherwise: [{ kind: 'leave', label }] });
          learn(test, true, code.at.scope);
        }
        return orExit(s, round.run);
      };
      const isStable = code.inside(
        position,
        () => {
          if (!body()) return true;
          if (head.widenFor(s.path, trial >= TRIALS_BEFORE_WIDENING)) return false;
          if (s.outside.countsEveryStep || s.repeats > UNCOUNTED_ROUNDS)
            code.effect('spend', [s.cost - cost + STEPS_PER_ROUND], UNBOUNDED);
          code.push({ kind: 'set', pairs: [[counter, next()], ...head.pairsFor(s.path)] });
          return true;
        },
        true,
      );
      if (!isStable) continue;
      code.push({ kind: 'set', pairs: [[counter, first], ...head.pairsFor(entry)] });
      code.push({ kind: 'loop', label, body: position.steps });
      if (exit) s.path = exit;
      return !!exit;
    }
  } finally {
    s.repeats = repeats;
  }
  activation.returns.length = returns;
  throw new Fallback('a loop that does not settle');
}
