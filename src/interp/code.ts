/** What the tree becomes once its names are resolved: closures over a frame of numbered slots. */
import { Bits } from '../runtime/bits.js';
import type { Filler } from '../runtime/filler.js';
import { copy, type Value } from '../runtime/value.js';
import { isAggregate, type Type } from './types.js';

export type Frame = Value[];

export type Run<T = Value> = (frame: Frame) => T;

/** Gives undefined to go on, or what is returned: null from a procedure. */
export type Exec = (frame: Frame) => Value | null | undefined;

/** Fails unless the value has the widths, and meets the constraints, of a declared type. */
export type Check = (value: Value, frame: Frame) => void;

/** Who else can see a record or array that an expression yields. Absent if nobody can. */
export type Holder = 'local' | 'caller' | 'global';

/**
 * Stands for an integer that cannot change: the number if it is known, else a formula over
 * immutable variables. Equal terms have equal values, which is how most width checks are proved away.
 */
export type Term = number | string;

export interface Code<T extends Value = Value> {
  readonly type: Type;
  readonly run: Run<T>;
  /** Its value, if that is known before it runs. */
  readonly constant?: T;
  /** Set if all it does is read this slot. */
  readonly slot?: number;
  readonly holder?: Holder;
  /** Of an integer. */
  readonly term?: Term;
  /** Of a bitvector. */
  readonly width?: Term;
}

export interface TypeCode {
  readonly type: Type;
  readonly initial: (frame: Frame, filler: Filler) => Value;
  readonly check?: Check;
  /** `check` reads no variable. */
  readonly fixed?: boolean;
  readonly width?: Term;
}

export interface Place {
  readonly type: Type;
  readonly read: Run;
  readonly write: (frame: Frame, value: Value) => void;
  /** `read` yields the stored record or array itself, so a change to a part needs no `write`. */
  readonly inPlace?: boolean;
  readonly width?: Term;
  /** Set if a value of the right width can simply be stored in this slot. */
  readonly slot?: number;
}

export const NO_FRAME: Frame = [];

const BLANK_FRAMES: Frame[] = [];

/** Every frame is the same kind of array to V8, so that reading a slot needs no test of which kind. */
export function blankFrame(size: number): Frame {
  return (BLANK_FRAMES[size] ??= Array.from({ length: size }, () => undefined as never)).slice();
}

export const NOTHING: Exec = () => undefined;

let termsMade = 0;

export function newTerm(): Term {
  return `#${termsMade++}`;
}

export function sameTerm(a: Term | undefined, b: Term | undefined): boolean {
  return a !== undefined && a === b;
}

export function constant(type: Type, value: Value): Code {
  const term = typeof value === 'number' ? value : undefined;
  return {
    type,
    run: () => value,
    constant: value,
    term,
    width: value instanceof Bits ? value.width : undefined,
  };
}

export function slotCode(
  type: Type,
  slot: number,
  known: Pick<Code, 'holder' | 'term' | 'width'> = {},
): Code {
  return {
    type,
    run: (frame) => frame[slot],
    slot,
    holder: known.holder,
    term: known.term,
    width: known.width,
  };
}

/** Evaluates `code` now if its operands are constant. A failure is left for when, and if, it runs. */
export function folded(code: Code, operands: readonly Code[]): Code {
  if (isAggregate(code.type) || operands.some((operand) => operand.constant === undefined)) return code;
  try {
    return constant(code.type, code.run(NO_FRAME));
  } catch {
    return code;
  }
}

/** What is left to check at run time when `code` is given where `declared` is wanted. */
export function remainingCheck(declared: TypeCode | undefined, code: Code): Check | undefined {
  if (!declared?.check || sameTerm(declared.width, code.width)) return undefined;
  if (!declared.fixed || code.constant === undefined) return declared.check;
  try {
    declared.check(code.constant, NO_FRAME);
    return undefined;
  } catch {
    return declared.check;
  }
}

/** Yields a value that the receiver may keep and change. */
export function owned(code: Code): Code {
  const { type, run, holder } = code;
  return holder && isAggregate(type) ? { type, run: (frame) => copy(run(frame)) } : code;
}

/** Code as a hot closure holds it. V8 inlines `get`, so a variable or a constant costs no call. */
export class Operand<T extends Value = Value> {
  declare private readonly slot: number;
  declare private readonly constant: T | undefined;
  declare private readonly run: Run<T>;

  constructor(code: Code) {
    this.slot = code.slot ?? -1;
    this.constant = code.constant as T | undefined;
    this.run = code.run as Run<T>;
  }

  get(frame: Frame): T {
    return this.slot >= 0 ? (frame[this.slot] as T) : (this.constant ?? this.run(frame));
  }
}
