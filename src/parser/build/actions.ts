import type { Expression } from '../ast.js';
import type { Token } from '../lexer.js';
import type { Span } from '../source.js';

/**
 * Builds the node for one grammar rule from its span and its children, which are already built:
 * a token for a terminal, and an array for `*`, `+` and `?`. A rule of one child needs no action.
 */
export type Action = (at: Span, ...children: never[]) => unknown;
export type Actions = Record<string, Action>;

export type Optional<T> = [T?];

/** Wraps what precedes a suffix such as `.field`. */
export type Suffix = (base: Expression) => Expression;

/** Text that matches the grammar but breaks a rule that is simpler to state in code. */
export class Malformed extends Error {
  constructor(
    readonly span: Span,
    message: string,
    readonly advice?: string,
  ) {
    super(message);
  }
}

export function spanning(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

export function integerNode(at: Span, value: number): Expression {
  return { kind: 'integer', ...spanning(at, at), digits: String(value) };
}

export function nameNode(name: Token): Expression {
  return { kind: 'name', ...spanning(name, name), name: name.text };
}

export function applySuffixes(base: Expression, suffixes: Suffix[]): Expression {
  return suffixes.reduce((wrapped, suffix) => suffix(wrapped), base);
}

/** The action for a rule that is a keyword or a bracket, then what matters. */
export const second: Action = (_, _first: Token, value: unknown) => value;
