import type { Filler } from '../runtime/filler.js';
import type { Value } from '../runtime/value.js';
import type { Block, Body } from '../typing/tree-statements.js';
import type { Callable, Expression, Global } from '../typing/tree.js';
import type { Frame, Result } from './frame.js';
import type { Observer } from './observer.js';

/** A function, ready to be called. */
export interface Routine {
  readonly callable: Callable;
  readonly body: Body;
  readonly primitive: ((...operands: Value[]) => Value | undefined) | undefined;
  /** It has a body to walk, and no `recurselimit`. */
  readonly isPlain: boolean;
  /** Its calls that have not returned, if it has a `recurselimit`. */
  active: number;
  /** How many more calls make it worth compiling, or 0 if it is not to be compiled. */
  callsLeft: number;
  /** Does just what walking its body does. */
  compiled: ((frame: Frame) => Result) | undefined;
}

/** How a JIT takes over the functions that are called often. */
export interface FunctionCompiler {
  /** A function is compiled at this call, counted from 1. */
  readonly atCall: number;
  compile(walker: Walker, body: Body): Routine['compiled'];
}

/** What each rule is handed: the way to evaluate the nodes inside its own, and all that outlasts a frame. */
export interface Walker {
  readonly observer: Observer | undefined;
  readonly filler: Filler;
  value(expression: Expression, frame: Frame): Value;
  block(block: Block, frame: Frame): Result;
  routine(callable: Callable): Routine;
  compile(routine: Routine): void;
  read(global: Global): Value;
  write(global: Global, value: Value): void;
  /** Makes a value that is then kept. All those share one budget of steps, so a run costs the same whether or not it is the first. */
  constant<T extends Value>(compute: () => T): T;
  print(text: string): void;
}
