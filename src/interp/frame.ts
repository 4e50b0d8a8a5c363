import type { Value } from '../runtime/value.js';

/** The variables of one call or script, by slot. */
export type Frame = Value[];

/** What running statements gives: undefined to go on, or what is returned, which is null from a procedure. */
export type Result = Value | null | undefined;

const BLANK_FRAMES: Frame[] = [];

/** Every frame is the same kind of array to V8, so that reading a slot needs no test of which kind. */
export function blankFrame(size: number): Frame {
  return (BLANK_FRAMES[size] ??= Array.from({ length: size }, () => undefined as never)).slice();
}
