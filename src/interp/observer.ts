import type { Statement } from '../parser/ast.js';
import type { Site } from '../parser/source.js';
import type { Value } from '../runtime/value.js';
import type { Callable } from './callable.js';
import type { Frame } from './code.js';
import type { Global } from './global.js';
import type { Variable } from './scope.js';

/** A place where execution can be stopped: a statement, an `elsif`, or a loop's head on a later round. */
export interface Point {
  readonly site: Site;
  readonly kind: Statement['kind'];
  /** The innermost variable in scope; `outer` leads to the others. */
  readonly variables: Variable | undefined;
}

/** Watches an interpreter. Each hook is woven in as bodies are resolved, so one that is absent costs nothing. */
export interface Observer {
  /** Before the statement runs. */
  statement?(point: Point, frame: Frame): void;
  /** With the arguments in the callee's new frame. */
  enter?(callee: Callable, frame: Frame, site: Site): void;
  /** `result` is null from a procedure, and undefined if an interruption is passing through. */
  leave?(callee: Callable, result: Value | null | undefined): void;
  read?(variable: Variable | Global, value: Value, frame: Frame): void;
  /** After the write. */
  write?(variable: Variable | Global, value: Value, frame: Frame): void;
  /** The arm that an `if`, a `case` or a conditional expression took; the count of its tests for `else`. */
  branch?(site: Site, arm: number): void;
}
