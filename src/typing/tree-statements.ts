/** The typed tree's statements and bodies. */
import type * as syntax from '../parser/ast.js';
import type { AslError } from '../parser/diagnostic.js';
import type { Site } from '../parser/source.js';
import type { Call, Expression, Pattern, Place, Type, Variable } from './tree.js';

/** A place where execution can be stopped: a statement, an `elsif`, or a loop's head on a later round. */
export interface Point {
  readonly site: Site;
  readonly kind: syntax.Statement['kind'];
  /** The innermost variable in scope; `outer` leads to the others. */
  readonly variables: Variable | undefined;
}

export interface Block {
  readonly statements: readonly Statement[];
  /** The statements of the text have a point each, at the same index. */
  readonly points: readonly Point[];
  /** What running it costs against the step limit, apart from the blocks and calls inside it. */
  readonly cost: number;
}

export interface Branch {
  /** Of an `elsif`. */
  readonly point: Point | undefined;
  readonly test: Expression;
  readonly body: Block;
}

export interface CaseArm {
  readonly pattern: Pattern;
  readonly guard: Expression | undefined;
  readonly body: Block;
}

/** It takes an exception that the type of `variable` accepts, if `guard` then holds. */
export interface Catcher {
  readonly variable: Variable;
  readonly guard: Expression | undefined;
  readonly body: Block;
}

type Node<Kind extends string, Parts = unknown> = Site & Readonly<{ kind: Kind } & Parts>;

/** `again` is the point of each later round, and `limit` is the `looplimit`. */
type Loop = { limit: Expression | undefined; body: Block; again: Point };

export type Statement =
  | Node<'declare', { variable: Variable; value: Expression }>
  /** `value` is evaluated first. With `checksShape`, it must have the widths and lengths of what it replaces. */
  | Node<'assign', { target: Place; value: Expression; checksShape: boolean }>
  /** A call of a procedure or a setter. Any result is dropped. */
  | Node<'perform', { call: Call }>
  /**
   * One statement of the text that takes several steps, or none, as `pass` does. Assignments to tuples, to joined
   * places and to parts of accessors are spelt out so, with temporaries. What it declares stays in scope.
   */
  | Node<'sequence', { steps: readonly Statement[] }>
  | Node<'return', { value: Expression | undefined }>
  | Node<'assert', { test: Expression }>
  | Node<'if', { branches: readonly Branch[]; otherwise: Block }>
  /** It fails if no arm matches. `otherwise` is an arm that matches anything. */
  | Node<'case', { value: Expression; arms: readonly CaseArm[] }>
  | Node<'for', { variable: Variable; from: Expression; to: Expression; down: boolean } & Loop>
  | Node<'while' | 'repeat', { test: Expression } & Loop>
  | Node<'throw', { value: Expression }>
  /** With `catchesSignals`, UNDEFINED, SEE and traps are exceptions too. */
  | Node<'try', { body: Block; catchers: readonly Catcher[]; catchesSignals: boolean }>
  | Node<'print', { args: readonly Expression[]; newline: boolean }>
  /** UNDEFINED, SEE, UNPREDICTABLE, `unreachable` and their like. */
  | Node<
      'stop',
      { reason: 'undefined' | 'see' | 'unpredictable' | 'unsupported' | 'runtime'; message: string }
    >
  /** What could not be typed. It fails only if it is reached. */
  | Node<'unresolved', { error: AslError }>;

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

/** Statements outside any function, such as an instruction's decode and Operation. */
export interface Script {
  readonly block: Block;
  readonly frameSize: number;
}

/** A function with a result fails if its block ends without `return`. The block of a primitive or a prototype is empty. */
export interface Body extends Script {
  /** The parameters and arguments to hold to their types on entry, unless the call is `proven`. */
  readonly checks: readonly { readonly variable: Variable; readonly type: Type }[];
  /** The records and arrays among the arguments that the body changes. They are only lent, so it copies them on entry. */
  readonly copies: readonly Variable[];
  readonly recursionLimit: Expression | undefined;
}
