import type { Site } from '../parser/source.js';
import type { Value } from '../runtime/value.js';
import type { Point } from '../typing/tree-statements.js';
import type { Callable, Global, Variable } from '../typing/tree.js';
import type { Frame, Result } from './frame.js';

/** Watches an interpreter. It hears nothing of the temporaries that typing makes. */
export interface Observer {
  /** Before the statement runs. */
  statement?(point: Point, frame: Frame): void;
  /** With the arguments and parameters in the callee's new frame. */
  enter?(callee: Callable, frame: Frame, site: Site): void;
  /** `result` is null from a procedure, and undefined if an interruption is passing through. */
  leave?(callee: Callable, result: Result): void;
  read?(variable: Variable | Global, value: Value, frame: Frame): void;
  /** After the write, with the whole of the variable even if a part was written. */
  write?(variable: Variable | Global, value: Value, frame: Frame): void;
  /** The arm that an `if`, a `case` or a conditional expression took; the count of its tests for `else`. */
  branch?(site: Site, arm: number): void;
}
