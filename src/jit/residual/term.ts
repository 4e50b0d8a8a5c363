/** The values of residual code: what is left to compute once all that is known has been folded. */
import { Bits } from '../../runtime/bits.js';
import type { Int } from '../../runtime/integer.js';
import { Real } from '../../runtime/real.js';

/** The least and the greatest value of an integer. */
export type Range = readonly [low: bigint, high: bigint];

export type Sort =
  | { readonly kind: 'bits'; readonly width: number }
  | { readonly kind: 'integer'; readonly range: Range | undefined }
  /** `boxed` is any value as the tree-walker holds it. `word` is 32 bits, and appears only after narrowing. */
  | { readonly kind: 'boolean' | 'boxed' | 'word' };

export const BOOLEAN: Sort = { kind: 'boolean' };
export const BOXED: Sort = { kind: 'boxed' };
export const WORD: Sort = { kind: 'word' };
export const UNBOUNDED: Sort = { kind: 'integer', range: undefined };

/** A stretch of code. What was computed or learnt in it can be used again only while it is open. */
export class Scope {
  private closed = false;
  private continuation: Scope | undefined;

  get open(): boolean {
    return this.continuation ? this.continuation.open : !this.closed;
  }

  close(): void {
    this.closed = true;
  }

  /** Every path to the rest of `outer` has passed through this scope. */
  continueAs(outer: Scope): void {
    this.continuation = outer;
  }
}

/** One operation, computed once. A `phi` is the exception: `set` steps assign it where paths meet. */
export class Term {
  /** It has an effect, or may fail, so it stays even if its value is unused. */
  pinned = false;
  /** What a test is known to be while a scope is open. */
  fact: { readonly value: boolean; readonly scope: Scope } | undefined;
  /** For a value that differs by path, the statements at which those paths forked. */
  forks: readonly object[] = [];
  /** For an integer that is a known number on each path, those numbers. */
  choices: readonly number[] | undefined;
  /** The first ASL variable to hold it, for people to read. */
  name: string | undefined;

  constructor(
    readonly id: number,
    readonly op: string,
    readonly args: readonly Scalar[],
    readonly sort: Sort,
    readonly scope: Scope,
    /** How many loops enclose it. */
    readonly depth: number,
    readonly detail?: unknown,
  ) {}
}

export interface Piece {
  /** A constant piece is the whole of its source. */
  readonly source: Term | Bits;
  readonly low: number;
  readonly width: number;
}

/** A bitvector that is not wholly known. Slicing and joining only rearrange its pieces, and compute nothing. */
export class Vector {
  constructor(
    readonly width: number,
    /** The least significant first. */
    readonly pieces: readonly Piece[],
  ) {}
}

export type Scalar = Int | boolean | string | Bits | Real | Term | Vector;
export type BitsOperand = Bits | Vector;
export type IntOperand = Int | Term;
export type Test = boolean | Term;

export function isDynamic(value: unknown): value is Term | Vector {
  return value instanceof Term || value instanceof Vector;
}

/** Equal keys mean equal values. */
export function keyOf(value: Scalar): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object') return String(value);
  if (value instanceof Term) return `t${value.id}`;
  if (value instanceof Bits) return `${value.width}'${value.value.toString(16)}`;
  if (value instanceof Real) return `${value.numerator}/${value.denominator}p${value.exponent}`;
  return `[${value.pieces.map(({ source, low, width }) => `${keyOf(source)}:${low}+${width}`).join()}]`;
}

export function eachTermIn(value: Scalar, visit: (term: Term) => void): void {
  if (value instanceof Term) visit(value);
  else if (value instanceof Vector)
    for (const { source } of value.pieces) if (source instanceof Term) visit(source);
}
