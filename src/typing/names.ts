/** What the typing of one body asks of the library around it. */
import type { AslError } from '../parser/diagnostic.js';
import type { Value } from '../runtime/value.js';
import type { OverloadSet } from './calls/overload-set.js';
import type { Entry, Layer } from './layer.js';
import type { Callable, Expression, Global, Type } from './tree.js';

export interface TypingOptions {
  /** The first to define a name wins. */
  readonly layers: readonly Layer[];
  /** What to tell the user when no layer defines a name. */
  readonly adviseMissing?: (name: string) => string | undefined;
  /**
   * Hears of each part of a body that cannot be typed. Such a part fails only if it runs, because
   * Arm's text names much that a user-level instruction never reaches.
   */
  readonly onUnresolved?: (error: AslError) => void;
  /** A debugger may change even the immutable variables, so no check is dropped on their word. */
  readonly editable?: boolean;
  /** Evaluates an expression that reads no variable, such as a bitfield's position. Throws an AslError. */
  readonly evaluate: (expression: Expression) => Value;
}

export type NamedValue =
  | { readonly kind: 'global'; readonly global: Global }
  | { readonly kind: 'label'; readonly type: Type; readonly label: string }
  | { readonly kind: 'accessor' };

export interface Names {
  readonly options: TypingOptions;
  readonly layers: readonly Layer[];
  has(name: string): boolean;
  closestName(name: string): string | undefined;
  /** With `orGetter`, any getter, and any function that declares its parameters, may be named without brackets. */
  value(name: string, orGetter?: boolean): NamedValue | undefined;
  type(name: string): Type | undefined;
  callable(entry: Entry): Callable;
  /** One layer's functions, getters and setters of a name that take `count` arguments. */
  overloads(layer: Layer, name: string, count: number): OverloadSet;
}
