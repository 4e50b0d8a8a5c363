import { Fallback } from './fallback.js';
import type { Label, Step } from './steps.js';
import { keyOf, Scope, Term, type Scalar, type Sort, type Test } from './term.js';

/** Where new steps go. */
export interface Position {
  readonly steps: Step[];
  readonly scope: Scope;
}

/** Writes residual code in order, and computes nothing twice on one path. */
export class Builder {
  at: Position = { steps: [], scope: new Scope() };
  /** The exit that hands the present instruction to the tree-walker. */
  fallback = 0;
  /** How many terms have been made, which is the measure of the code's size. */
  size = 0;
  /** For each enclosing loop, the position just before it. */
  private readonly beforeLoops: Position[] = [];
  private readonly made = new Map<string, Term>();
  private readonly detailIds = new Map<unknown, number>();
  private labels = 0;

  /** With `hoists`, a pure term goes before the loops in which it does not vary. */
  constructor(private readonly hoists = false) {}

  pure(op: string, args: readonly Scalar[], sort: Sort, detail?: unknown): Term {
    let key = sort.kind === 'bits' ? op + sort.width : op;
    for (const arg of args) key += ` ${keyOf(arg)}`;
    if (detail !== undefined) key += `#${this.idOf(detail)}`;
    const known = this.made.get(key);
    if (known?.scope.open) return known;
    let depth = this.beforeLoops.length;
    if (this.hoists && depth > 0 && op !== 'call')
      depth = Math.min(depth, Math.max(0, ...args.map((arg) => (arg instanceof Term ? arg.depth : 0))));
    const { steps, scope } = this.beforeLoops[depth] ?? this.at;
    const term = new Term(this.size++, op, args, sort, scope, depth, detail);
    steps.push({ kind: 'let', term });
    this.made.set(key, term);
    return term;
  }

  /** A term that reads what may change, so that it is neither shared nor moved. */
  read(op: string, args: readonly Scalar[], sort: Sort, detail?: unknown, at = this.at): Term {
    const term = new Term(this.size++, op, args, sort, at.scope, this.beforeLoops.length, detail);
    at.steps.push({ kind: 'let', term });
    return term;
  }

  effect(op: string, args: readonly Scalar[], sort: Sort, detail?: unknown): Term {
    const term = this.read(op, args, sort, detail);
    term.pinned = true;
    return term;
  }

  get loopDepth(): number {
    return this.beforeLoops.length;
  }

  /** One that a loop carries is made before the loop, but has the depth of its body. */
  phi(sort: Sort, depth = this.loopDepth): Term {
    return new Term(this.size++, 'phi', [], sort, this.at.scope, depth);
  }

  label(): Label {
    return { id: this.labels++ };
  }

  push(step: Step): void {
    this.at.steps.push(step);
  }

  /** Builds at `position`. Its scope is closed afterwards, unless the caller has it continue. */
  inside<T>(position: Position, build: () => T, isLoop = false): T {
    const outer = this.at;
    if (isLoop) this.beforeLoops.push(outer);
    this.at = position;
    try {
      return build();
    } finally {
      this.at = outer;
      position.scope.close();
      if (isLoop) this.beforeLoops.pop();
    }
  }

  /** What follows runs only if the test holds. Otherwise the tree-walker takes over. */
  guard(test: Test, exit = this.fallback): void {
    const known = settled(test);
    if (known === false) throw new Fallback('a check that always fails');
    if (known === true) return;
    this.push({ kind: 'if', test: known, then: [], otherwise: [{ kind: 'exit', exit }] });
    learn(known, true, this.at.scope);
  }

  private idOf(detail: unknown): number {
    let id = this.detailIds.get(detail);
    if (id === undefined) this.detailIds.set(detail, (id = this.detailIds.size));
    return id;
  }
}

export function newPosition(): Position {
  return { steps: [], scope: new Scope() };
}

export function learn(test: Term, value: boolean, scope: Scope): void {
  if (test.fact?.scope.open) return;
  test.fact = { value, scope };
  if (test.op === 'not') learn(test.args[0] as Term, !value, scope);
  else if (test.op === (value ? 'and' : 'or')) for (const arg of test.args) learn(arg as Term, value, scope);
}

/** The test's value if this path has settled it, and otherwise the test. */
export function settled(test: Test): Test {
  if (typeof test === 'boolean') return test;
  if (test.fact?.scope.open) return test.fact.value;
  const opposite = test.op === 'not' ? settled(test.args[0] as Term) : test;
  return typeof opposite === 'boolean' ? !opposite : test;
}
