import { Scope } from '../typing/scope.js';
import { BITS } from '../typing/types.js';

/** The scope in which a decode begins: the encoding's fields, in the first slots and in this order. */
export function scopeOfFields(names: Iterable<string>): Scope {
  const scope = new Scope();
  for (const name of names) scope.declare(name, { type: BITS, mutable: true });
  return scope;
}
