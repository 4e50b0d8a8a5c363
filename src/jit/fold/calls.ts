/** Calls from residual code to the runtime, for what has no narrower form. */
import type { Value } from '../../runtime/value.js';
import type { Builder } from '../residual/builder.js';
import type { Scalar, Sort, Term } from '../residual/term.js';

export type RuntimeFunction = (...values: never[]) => Value | void;

const names = new WeakMap<RuntimeFunction, string>();

/** `name` is what the printed code calls it. One that `canFail` stays even if its value is unused. */
export function callRuntime(
  code: Builder,
  run: RuntimeFunction,
  name: string,
  args: readonly Scalar[],
  sort: Sort,
  canFail = true,
): Term {
  names.set(run, name);
  const term = code.pure('call', args, sort, run);
  term.pinned ||= canFail;
  return term;
}

export function nameOfCall({ detail }: Term): string {
  return names.get(detail as RuntimeFunction)!;
}
