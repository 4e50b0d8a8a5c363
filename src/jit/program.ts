/**
 * Compiles a plain ASL program. `main` is specialised whole, and a recursive function becomes a function of its own.
 * If the compiled program meets any failure, the tree-walker runs it again from the start to report that.
 */
import type { Interpreter } from '../interp/interpreter.js';
import { Failure } from '../runtime/failure.js';
import { budget, spend } from '../runtime/limits.js';
import { format, type Value } from '../runtime/value.js';
import type { Callable, Global } from '../typing/tree.js';
import { canGenerateCode, emit, type Routine } from './emit.js';
import { add, less } from './fold/integers.js';
import { sortOf } from './fold/merge.js';
import { kindOf, scalarOf, valueOfTerm, type Symbolic } from './fold/symbolic.js';
import { narrow } from './narrow/narrow.js';
import { Builder } from './residual/builder.js';
import { asFallback, Fallback } from './residual/fallback.js';
import { prune } from './residual/prune.js';
import { eachStep, someStep } from './residual/steps.js';
import { BOXED, keyOf, UNBOUNDED, type Scalar, type Sort } from './residual/term.js';
import { DEEPEST_INLINING, depthOf, inline, sortOfType } from './specialise/calls.js';
import {
  MOST_RESTARTS,
  Restart,
  TooLarge,
  type Cell,
  type Frame,
  type Lessons,
  type Surroundings,
} from './specialise/context.js';
import { known } from './specialise/paths.js';
import { TreeSpecialiser } from './specialise/specialiser.js';

const MOST_ROUTINES = 64;

interface Program {
  readonly interpreter: Interpreter;
  readonly lessons: Lessons;
  readonly routines: Routine[];
  /** By function, parameters and widths. */
  readonly indices: Map<string, number>;
  readonly cells: Map<Global, Cell & { readonly global: Global }>;
}

class RoutineMaker implements Surroundings {
  readonly roundsUnrolled = 8;
  readonly countsEveryStep = true;
  private readonly code = new Builder();
  private readonly s: TreeSpecialiser;

  constructor(
    private readonly program: Program,
    private readonly index: number,
  ) {
    this.s = new TreeSpecialiser(this.code, program.interpreter, this, program.lessons);
  }

  /** Its first argument is the depth of the calls outside it. */
  make(callee: Callable, sorts: readonly Sort[], parameters: readonly number[]): void {
    const { code, s, index } = this;
    const argument = (sort: Sort, i: number): Scalar => valueOfTerm(code.read('argument', [i], sort));
    const args = sorts.map((sort, i) => argument(sort, i + 1));
    if (index > 0) s.outerDepth = code.read('argument', [0], { kind: 'integer', range: [0n, 1n << 30n] });
    code.guard(
      less(code, add(code, s.outerDepth, DEEPEST_INLINING), Math.min(budget.limits.recursion, 2 ** 30)),
    );
    const [result] = inline(s, callee, [...args, ...parameters], false);
    if (callee.result && result === undefined) throw new Fallback('a result whose width depends on the path');
    code.effect('spend', [s.cost], UNBOUNDED);
    code.push({ kind: 'return', value: result === undefined ? false : scalarOf(code, result) });
    // Large numbers cost steps and have a limit, so even an unused one must be made.
    eachStep(code.at.steps, (step) => {
      if (step.kind === 'let' && (step.term.op === 'call' || step.term.sort === UNBOUNDED))
        step.term.pinned = true;
    });
    this.program.routines[index] = {
      steps: prune(narrow(prune(code.at.steps))),
      argumentCount: args.length + 1,
    };
  }

  recursive(callee: Callable, frame: Frame): { result: Symbolic | undefined } {
    const { code, s, program } = this;
    if (callee.byReference.length > 0) throw new Fallback('recursion with an argument by reference');
    const args = frame.slice(0, callee.args.length).map((arg) => scalarOf(code, arg!));
    const parameters = frame
      .slice(callee.args.length)
      .map((parameter) => known(s, parameter!, 'a parameter'));
    const sorts = args.map((arg) => (kindOf(arg) === 'integer' ? UNBOUNDED : sortOf([arg])));
    const key = `${callee.site.source.file}:${callee.site.start} ${callee.name} ${parameters.map(keyOf)} ${sorts.map((sort) => (sort.kind === 'bits' ? sort.width : ''))}`;
    let index = program.indices.get(key);
    if (index === undefined) {
      if (program.indices.size >= MOST_ROUTINES) throw new TooLarge();
      program.indices.set(key, (index = program.indices.size + 1));
      makeOrGiveUp(() => new RoutineMaker(program, index!).make(callee, sorts, parameters));
    }
    const caller = s.path;
    s.path = { frame, written: caller.written };
    const sort = sortOfType(s, callee.result);
    s.path = caller;
    const depth = add(code, s.outerDepth, depthOf(s.activation));
    const result = valueOfTerm(code.effect('invoke', [depth, ...args], sort, index));
    return { result: callee.result && result };
  }

  cellOf(global: Global): Cell {
    if (this.index > 0 && global.mutable) throw new TooLarge();
    const { cells } = this.program;
    if (!cells.has(global)) cells.set(global, { name: global.name, global });
    return cells.get(global)!;
  }

  initial(cell: Cell): Symbolic {
    return this.program.interpreter.read((cell as Cell & { global: Global }).global);
  }

  /** Running again from the start must find the machine as it was. */
  primitive(callee: Callable): never {
    throw new Fallback(`a call of ${callee.name}`);
  }

  arbitrary(base: Scalar): Scalar {
    return base;
  }

  print(args: readonly Symbolic[], newline: boolean): void {
    const { interpreter } = this.program;
    const print = (...values: Value[]): void => {
      const text = values.map(format).join('') + (newline ? '\n' : '');
      spend(20 + text.length);
      interpreter.print(text);
    };
    this.code.effect(
      'perform',
      args.map((arg) => scalarOf(this.code, arg)),
      BOXED,
      print,
    );
  }
}

function makeOrGiveUp(make: () => void): void {
  try {
    make();
  } catch (thrown) {
    const error = asFallback(thrown);
    throw error instanceof Fallback ? new TooLarge() : error;
  }
}

/**
 * Runs `main` as compiled code, once the globals have their initial values. It changes no global, and gives
 * undefined if the tree-walker must run the program after all. What it printed until then has been printed.
 */
export function runCompiled(
  interpreter: Interpreter,
  main: Callable,
  always: boolean,
): Value | null | undefined {
  const lessons: Lessons = { keptApart: new WeakSet() };
  const { steps } = budget;
  for (let restarts = 0; restarts < MOST_RESTARTS; restarts++) {
    const program: Program = { interpreter, lessons, routines: [], indices: new Map(), cells: new Map() };
    try {
      makeOrGiveUp(() => new RoutineMaker(program, 0).make(main, [], []));
      const repeats =
        program.routines.length > 1 || someStep(program.routines[0].steps, ({ kind }) => kind === 'loop');
      if (!(always || repeats) || !canGenerateCode()) throw new TooLarge();
      const result = emit(program.routines).run() as Value;
      return main.result ? result : null;
    } catch (error) {
      const givesUp =
        typeof error === 'number' || [TooLarge, Failure, RangeError].some((kind) => error instanceof kind);
      if (!givesUp && !(error instanceof Restart)) throw error;
      budget.steps = steps;
      if (givesUp) return undefined;
    }
  }
  return undefined;
}
