import type { Value } from './value.js';

/**
 * The body of an ASL function that is written `pragma primitive;`. It takes the arguments, a
 * setter's value among them, and then the parameters that the call gave.
 */
export interface Primitive {
  readonly run: (...values: never[]) => Value | void;
  /** Its result depends on its operands alone, so a call on constants can be made once. */
  readonly pure?: boolean;
}

/** By the function's name, or by the string after `pragma primitive`. */
export type Primitives = ReadonlyMap<string, Primitive>;

export function primitives(pure: boolean, table: Record<string, Primitive['run']>): [string, Primitive][] {
  return Object.entries(table).map(([name, run]) => [name, { run, pure }]);
}
