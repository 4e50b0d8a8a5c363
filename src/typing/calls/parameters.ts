/** Where a call that omits a parameter can find it: in the width of an argument, or of the result. */
import type { Callable, Expression, Type, Variable } from '../tree.js';
import { arithmetic } from '../widths.js';

/** Gives a parameter from a width or length that was declared in terms of it. The callee's checks confirm the result. */
export type Solver = (size: Expression) => Expression;

export interface ArgumentSource {
  readonly argument: number;
  readonly solve: Solver;
  /** The parameter is the argument's width itself. */
  readonly direct: boolean;
}

export interface ResultSource {
  /** The tuple items that lead to the bitvector. */
  readonly path: readonly number[];
  readonly solve: Solver;
}

export interface Sources {
  /** The direct ones first. */
  readonly args: readonly ArgumentSource[];
  readonly result: readonly ResultSource[];
}

const itself: Solver = (size) => size;

/** Inverts a width such as `2*N` or `N+1`. */
function solver(width: Expression | undefined, parameter: Variable): Solver | undefined {
  if (width?.kind === 'local') return width.variable === parameter ? itself : undefined;
  if (width?.kind !== 'binary') return undefined;
  const { operation, left, right } = width;
  const commutes = operation === 'integer.add' || operation === 'integer.mul';
  const [unknown, known] = left.kind === 'literal' && commutes ? [right, left] : [left, right];
  const inner = solver(unknown, parameter);
  if (!inner || known.kind !== 'literal') return undefined;
  const inverse = INVERSES[operation];
  if (!inverse || (inverse === 'floorDiv' && known.value === 0)) return undefined;
  return (size) => inner(arithmetic(inverse, size, known));
}

const INVERSES: Partial<Record<string, Parameters<typeof arithmetic>[0]>> = {
  'integer.add': 'sub',
  'integer.sub': 'add',
  'integer.mul': 'floorDiv',
  'integer.floorDiv': 'mul',
  'integer.exactDiv': 'mul',
};

function inArguments({ args }: Callable, parameter: Variable): ArgumentSource[] {
  const sources = args.flatMap(({ type }, argument) => {
    const solve = solver(
      type.kind === 'bits' ? type.width : type.kind === 'array' ? type.length : undefined,
      parameter,
    );
    return solve ? [{ argument, solve, direct: solve === itself && type.kind === 'bits' }] : [];
  });
  return sources.sort((a, b) => Number(b.direct) - Number(a.direct));
}

function inResult(type: Type | undefined, parameter: Variable, path: number[] = []): ResultSource[] {
  // A named type cannot mention a parameter.
  if (type?.kind === 'tuple' && !type.name)
    return type.items.flatMap((item, i) => inResult(item, parameter, [...path, i]));
  const solve = type?.kind === 'bits' ? solver(type.width, parameter) : undefined;
  return solve ? [{ path, solve }] : [];
}

const SOURCES = new WeakMap<Callable, Sources[]>();

/** One for each parameter. */
export function sourcesOf(callee: Callable): Sources[] {
  let sources = SOURCES.get(callee);
  if (!sources) {
    sources = callee.parameters.map((each) => ({
      args: inArguments(callee, each),
      result: inResult(callee.result, each),
    }));
    SOURCES.set(callee, sources);
  }
  return sources;
}

/** The first parameter that is neither among the `written` ones nor given by an argument. */
export function firstUngiven(callee: Callable, written: number): Variable | undefined {
  if (callee.parameters.length <= written) return undefined;
  const sources = sourcesOf(callee);
  return callee.parameters.find((_, i) => i >= written && sources[i].args.length === 0);
}

export function givenByArguments(callee: Callable, written: number): boolean {
  return firstUngiven(callee, written) === undefined;
}

/** Whether it needs the width that is wanted of its result, and with that has all its parameters. */
export function givenByResult(callee: Callable, written: number): boolean {
  return (
    !givenByArguments(callee, written) &&
    sourcesOf(callee).every(({ args, result }, i) => i < written || args.length > 0 || result.length > 0)
  );
}
