/** A function's width parameters, and how a call that omits one finds it from the arguments. */
import type { Expression, FunctionDeclaration, TypeNode } from '../../parser/ast.js';
import { walk } from '../../parser/walk.js';
import type { Bits } from '../../runtime/bits.js';
import type { Value } from '../../runtime/value.js';
import type { Library } from '../library.js';

export interface Parameter {
  readonly name: string;
  readonly type?: TypeNode;
  /** How a call that omits it finds it. The arguments' own checks confirm the result. */
  readonly inference?: Inference;
}

export interface Inference {
  readonly argument: number;
  /** From the argument's width or length. Absent where the parameter is that width itself. */
  readonly solve?: (size: number) => number;
}

export function sizeOf(value: Value): number {
  return Array.isArray(value) ? value.length : (value as Bits).width;
}

export function parametersOf(library: Library, declaration: FunctionDeclaration): Parameter[] {
  const declared = declaration.params ?? freeWidths(library, declaration).map((name) => ({ name }));
  return declared.map((parameter) => ({ ...parameter, inference: inference(declaration, parameter.name) }));
}

function freeWidths(library: Library, { args, result }: FunctionDeclaration): string[] {
  const names = new Set<string>();
  for (const type of [result, ...args.map((arg) => arg.type)]) {
    walk(type, (node) => {
      if (node.kind === 'name') names.add((node as Expression & { kind: 'name' }).name);
    });
  }
  const isBound = (name: string): boolean =>
    args.some((arg) => arg.name === name) || library.value(name)?.kind === 'global';
  return [...names].filter((name) => !isBound(name) && !library.type(name));
}

function inference({ args }: FunctionDeclaration, name: string): Inference | undefined {
  const exact = args.findIndex(
    ({ type }) => type.kind === 'bits' && type.width.kind === 'name' && type.width.name === name,
  );
  if (exact >= 0) return { argument: exact };
  for (const [argument, { type }] of args.entries()) {
    const solve =
      type.kind === 'bits' ? solver(type.width, name) : type.kind === 'array' && solver(type.length, name);
    if (solve) return { argument, solve };
  }
  return undefined;
}

/** Inverts a width such as `2*N` or `N+1`. */
function solver(width: Expression, name: string): ((total: number) => number) | undefined {
  if (width.kind === 'name') return width.name === name ? (total) => total : undefined;
  if (width.kind !== 'binary') return undefined;
  const { operator, left, right } = width;
  const [unknown, known] =
    left.kind === 'integer' && (operator === 'add' || operator === 'mul') ? [right, left] : [left, right];
  const inner = solver(unknown, name);
  if (!inner || known.kind !== 'integer') return undefined;
  const k = Number(known.digits);
  if (operator === 'add') return (total) => inner(total - k);
  if (operator === 'sub') return (total) => inner(total + k);
  if (operator === 'mul' && k > 0) return (total) => inner(Math.floor(total / k));
  if (operator === 'floorDiv' || operator === 'exactDiv') return (total) => inner(total * k);
  return undefined;
}
