/** Following both arms of a test that is not known, and joining the paths again. */
import { merge, select, type Chooser } from '../fold/merge.js';
import { isKnown, scalarOf, valueOfTerm, type Symbolic } from '../fold/symbolic.js';
import { learn, newPosition, settled, type Position } from '../residual/builder.js';
import { asFallback, Fallback } from '../residual/fallback.js';
import type { Label, Step } from '../residual/steps.js';
import { eachTermIn, isDynamic, Scope, Term, type Scalar, type Test } from '../residual/term.js';
import { Restart, type Arrival, type Cell, type Path, type Specialiser } from './context.js';

/** Arms with no more terms than this are computed both, and one result is chosen. */
const MOST_SPECULATED = 12;

export function copyOf({ frame, written }: Path): Path {
  return { frame: frame.slice(), written: new Map(written) };
}

/** Runs `build`, which says whether its path goes on. A path that is left to the tree-walker ends in an exit. */
export function orExit(s: Specialiser, build: () => boolean): boolean {
  const { code, activation, path } = s;
  const { steps } = code.at;
  const [start, returns] = [steps.length, activation.returns.length];
  try {
    return build();
  } catch (thrown) {
    const error = asFallback(thrown);
    if (!(error instanceof Fallback)) throw error;
    if (activation.returns.length === returns) steps.length = start;
    code.push({ kind: 'exit', exit: code.fallback, because: error });
    Object.assign(s, { activation, path });
    return false;
  }
}

interface Arm extends Position {
  /** Absent if no path comes out of it. */
  readonly path: Path | undefined;
}

function follow(s: Specialiser, test: Term, taken: boolean, from: Path, build: () => boolean): Arm {
  const position = newPosition();
  s.path = from;
  const goesOn = s.code.inside(position, () => (learn(test, taken, position.scope), orExit(s, build)));
  return { ...position, path: goesOn ? s.path : undefined };
}

function isCheap(step: Step): boolean {
  if (step.kind !== 'let') return false;
  const { pinned, op, sort } = step.term;
  return !pinned && op !== 'call' && (sort.kind !== 'integer' || !!sort.range);
}

/** Each arm says whether its path goes on, and so does this. `origin` is the statement that forks, if one does. */
export function fork(
  s: Specialiser,
  given: Test,
  then: () => boolean,
  otherwise: () => boolean,
  origin?: object,
): boolean {
  const test = settled(given);
  if (typeof test === 'boolean') return test ? then() : otherwise();
  const { code, path: before } = s;
  const first = follow(s, test, true, copyOf(before), then);
  if (!first.path) {
    code.push({ kind: 'if', test, then: first.steps, otherwise: [] });
    learn(test, false, code.at.scope);
    s.path = before;
    return otherwise();
  }
  const second = follow(s, test, false, before, otherwise);
  if (!second.path) {
    code.push({ kind: 'if', test, then: [], otherwise: second.steps });
    spliceIn(s, first);
    learn(test, true, code.at.scope);
    s.path = first.path;
    return true;
  }
  const speculated = [...first.steps, ...second.steps];
  if (speculated.length <= MOST_SPECULATED && speculated.every(isCheap)) {
    code.at.steps.push(...speculated);
    const choose: Chooser = ([a, b], sort) => select(code, test, scalarOf(code, a), scalarOf(code, b), sort);
    s.path = mergePaths(s, [first.path, second.path], remembering(choose, origin));
  } else {
    code.push({ kind: 'if', test, then: first.steps, otherwise: second.steps });
    s.path = join(s, [arrivalOf(first), arrivalOf(second)], undefined, origin);
  }
  return true;
}

function arrivalOf({ steps, path }: Arm): Arrival {
  return { ...path!, steps };
}

function spliceIn({ code }: Specialiser, arm: Position): void {
  for (const step of arm.steps) code.push(step);
  arm.scope.continueAs(code.at.scope);
}

/** The value of one of two expressions. It travels in a slot past the end of the frame. */
export function choice(
  s: Specialiser,
  given: Test,
  then: () => Symbolic,
  otherwise: () => Symbolic,
  origin?: object,
): Symbolic {
  const test = settled(given);
  if (typeof test === 'boolean') return test ? then() : otherwise();
  const slot = s.path.frame.length;
  const keeping = (arm: () => Symbolic) => (): boolean => {
    const value = arm();
    s.path.frame[slot] = value;
    return true;
  };
  fork(s, test, keeping(then), keeping(otherwise), origin);
  const value = s.path.frame[slot];
  s.path.frame.length = slot;
  if (value === undefined) throw new Fallback('a value whose width depends on the path');
  return value;
}

function remembering(choose: Chooser, origin: object | undefined): Chooser {
  if (!origin) return choose;
  return (values, sort) => {
    const chosen = choose(values, sort);
    if (values.every((value) => isKnown(value) || (value instanceof Term && value.forks.includes(origin))))
      eachTermIn(chosen, (term) => (term.forks = [origin]));
    return chosen;
  };
}

function mergePaths(s: Specialiser, paths: readonly Path[], choose: Chooser): Path {
  const written = new Map<Cell, Symbolic>();
  for (const cell of new Set(paths.flatMap((path) => [...path.written.keys()]))) {
    const value = merge(
      paths.map((path) => path.written.get(cell) ?? s.outside.initial(cell)),
      choose,
    );
    if (value === undefined) throw new Fallback(`a value of ${cell.name} whose shape depends on the path`);
    written.set(cell, value);
  }
  const [first, second, third] = paths;
  const frame = Array.from(first.frame, (value, slot) =>
    !third && second?.frame[slot] === value
      ? value
      : merge(
          paths.map((path) => path.frame[slot]),
          choose,
        ),
  );
  return { frame, written };
}

/** Ends each arrival's steps by setting the phis, and by leaving `label` if one is given. */
export function join(
  s: Specialiser,
  arrivals: readonly Arrival[],
  label: Label | undefined,
  origin?: object,
): Path {
  const { code } = s;
  const sets = arrivals.map((): [Term, Scalar][] => []);
  const choose: Chooser = (values, sort) => {
    const phi = code.phi(sort);
    if (values.every((value) => typeof value === 'number')) phi.choices = [...new Set(values)];
    arrivals.forEach(({ steps }, i) =>
      sets[i].push([phi, code.inside({ steps, scope: new Scope() }, () => scalarOf(code, values[i]))]),
    );
    return valueOfTerm(phi);
  };
  const path = mergePaths(s, arrivals, remembering(choose, origin));
  arrivals.forEach(({ steps }, i) => {
    steps.push({ kind: 'set', pairs: sets[i] });
    if (label) steps.push({ kind: 'leave', label });
  });
  return path;
}

/** A width or a register's number has to be known. If it differs by path, those paths are kept apart next time. */
export function known(s: Specialiser, value: Symbolic, what: string): number {
  if (typeof value === 'number') return value;
  const seen = new Set<Term>();
  const visit = (term: Term): void => {
    if (seen.has(term)) return;
    seen.add(term);
    const origin = term.forks.find((statement) => !s.lessons.keptApart.has(statement));
    if (origin) {
      s.lessons.keptApart.add(origin);
      throw new Restart();
    }
    if (term.op !== 'select') for (const arg of term.args) eachTermIn(arg, visit);
  };
  if (isDynamic(value)) eachTermIn(value, visit);
  throw new Fallback(`${what} that only running tells`);
}
