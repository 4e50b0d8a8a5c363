/** What the specialiser's cases are handed. Each case mirrors the one of the same name in src/interp. */
import type { Interpreter } from '../../interp/interpreter.js';
import type { Block, Statement } from '../../typing/tree-statements.js';
import type { Callable, Expression, Global } from '../../typing/tree.js';
import type { Symbolic } from '../fold/symbolic.js';
import type { Builder } from '../residual/builder.js';
import type { Step } from '../residual/steps.js';
import type { IntOperand, Scalar } from '../residual/term.js';

/** A register or a global. Its writes are only remembered, until the code that holds them has run to its end. */
export interface Cell {
  readonly name: string;
}

export type Frame = (Symbolic | undefined)[];

/** What is known on one path. Only the innermost call's frame can change. */
export interface Path {
  readonly frame: Frame;
  readonly written: Map<Cell, Symbolic>;
}

/** A path that has reached a point where it will meet others. Its steps get their last word then. */
export interface Arrival extends Path {
  readonly steps: Step[];
}

export interface Activation {
  readonly callee: Callable | undefined;
  readonly caller: Activation | undefined;
  readonly returns: Arrival[];
}

/** What lies outside the text. An instruction, a program and a printed listing each have their own. */
export interface Surroundings {
  /** How many rounds of a loop with known bounds may be unrolled, where they leave little code. */
  readonly roundsUnrolled: number;
  /** Whether every loop and call must be counted against the step limit, however short. */
  readonly countsEveryStep: boolean;
  cellOf(global: Global): Cell;
  /** The cell's value before the code runs. */
  initial(cell: Cell): Symbolic;
  /** A call of a primitive that is not pure. */
  primitive(callee: Callable, operands: readonly Symbolic[]): Symbolic | undefined;
  /** What stands for an UNKNOWN value whose type has this base value. */
  arbitrary(base: Scalar): Scalar;
  print(args: readonly Symbolic[], newline: boolean): void;
  /** A call of a function that is already being inlined. Undefined to inline it once more. */
  recursive(callee: Callable, frame: Frame): { readonly result: Symbolic | undefined } | undefined;
}

/** How a statement has to be specialised, as learnt from an attempt that needed a value to be known. */
export interface Lessons {
  /** For an `if` or a `case`, what follows is specialised once for each arm. A loop is unrolled. */
  readonly keptApart: WeakSet<object>;
}

export interface Specialiser {
  readonly code: Builder;
  readonly interpreter: Interpreter;
  readonly outside: Surroundings;
  readonly lessons: Lessons;
  path: Path;
  activation: Activation;
  /** At least what the tree-walker would have spent on the text seen so far. */
  cost: number;
  /** How many times the code being made may run, as far as loops with bounds tell. */
  repeats: number;
  /** The depth of calls outside the code being made. */
  outerDepth: IntOperand;
  value(expression: Expression): Symbolic;
  /** Whether any path goes on after it. `rest` is what follows it in its block. */
  statement(statement: Statement, rest: () => boolean): boolean;
  block(block: Block): boolean;
  read(cell: Cell): Symbolic;
}

/** Thrown to begin again, once a lesson has been learnt. */
export class Restart {}

export const MOST_RESTARTS = 16;

/** Thrown where the code would be too large to be worth making. */
export class TooLarge {}
