/** What the tree becomes once its names are resolved: closures over a frame of numbered slots. */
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

export interface Code<T extends Value = Value> {
  readonly type: Type;
  readonly run: Run<T>;
  /** Its value, if that is known before it runs. */
  readonly constant?: T;
  readonly holder?: Holder;
}

export interface TypeCode {
  readonly type: Type;
  readonly initial: (frame: Frame, filler: Filler) => Value;
  readonly check?: Check;
}

export interface Place {
  readonly type: Type;
  readonly read: Run;
  readonly write: (frame: Frame, value: Value) => void;
  /** `read` yields the stored record or array itself, so a change to a part needs no `write`. */
  readonly inPlace?: boolean;
}

export const NO_FRAME: Frame = [];

export function constant(type: Type, value: Value): Code {
  return { type, run: () => value, constant: value };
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

/** Yields a value that the receiver may keep and change. */
export function owned({ type, run, holder }: Code): Run {
  return holder && isAggregate(type) ? (frame) => copy(run(frame)) : run;
}
