/** The names that a user may give which are not ASL's: registers, the program's symbols, and values printed before. */
import { findView, type RegisterView } from '../../cases/settings.js';
import { findSystemRegister } from '../../cases/system-state.js';
import type { CodeSymbol } from '../../code/symbols.js';
import { AslError } from '../../parser/diagnostic.js';
import { fromInt, type Bits } from '../../runtime/bits.js';
import { normalise } from '../../runtime/integer.js';
import type { State } from '../../runtime/state.js';
import type { Value } from '../../runtime/value.js';
import { BITS, INTEGER, type Type } from '../../typing/types.js';
import { readMemory } from './memory-view.js';
import type { Subject } from './subject.js';

/** By any of its names, in either case, and with or without gdb's `$`. */
export function registerNamed(text: string, state: State): RegisterView | undefined {
  const name = text.toLowerCase().replace(/^\$/, '');
  const view = findView(name, state.isa);
  const register = view ? undefined : findSystemRegister(name, state);
  return view ?? (register && { register });
}

export function viewValue({ register, width }: RegisterView, state: State): Bits {
  return fromInt(width ?? register.width(state), register.get(state));
}

/** A variable of the program that is small enough to be one number. */
export function isScalar({ kind, size }: CodeSymbol): boolean {
  return kind === 'data' && [1n, 2n, 4n, 8n].includes(size);
}

const GDB_NAMES = /("(?:[^"\\]|\\.)*")|\$(\$|\w*)|(?<=(?:^|[-+*(,=<>])\s*)&([A-Za-z_][\w.]*)/g;

/** ASL has no `$x0`, `$1` or `&counter`, so they become `_x0`, `_1` and an address. */
export function inAsl({ rig, start, symbols }: Subject, text: string): string {
  return text.replace(GDB_NAMES, (whole, string?: string, name?: string, symbol?: string) => {
    if (string !== undefined) return string;
    if (symbol !== undefined) {
      const found = symbols.find(symbol);
      if (!found) throw new AslError('input', `the program has no symbol '${symbol}'`);
      return `0x${found.address.toString(16)}`;
    }
    if (!/^(\$|\d*)$/.test(name!)) return registerNamed(name!, start) ? `_${name!.toLowerCase()}` : name!;
    const count = rig.printed.length;
    const number = name === '' ? count : name === '$' ? count - 1 : Number(name);
    if (number >= 1 && number <= count) return `_${number}`;
    throw new AslError('input', `there is no value ${whole}`, {
      advice: 'each print makes the next of $1, $2 and so on',
    });
  });
}

export interface Meaning {
  readonly type: Type;
  read(state: State): Value;
}

/** With `asIntegers`, a register or a variable of the program is an unsigned number, so that `x0 == 5` has a meaning. */
export function meaningOf(subject: Subject, name: string, asIntegers: boolean): Meaning | undefined {
  const bits = (read: (state: State) => Bits): Meaning =>
    asIntegers
      ? { type: INTEGER, read: (state) => normalise(BigInt(read(state).value)) }
      : { type: BITS, read };
  const printed = /^_\d+$/.test(name) ? subject.rig.printed[Number(name.slice(1)) - 1] : undefined;
  if (printed)
    return printed.type.kind === 'bits'
      ? bits(() => printed.value as Bits)
      : { type: printed.type, read: () => printed.value };
  if (name === 'vl' || name === 'svl') return { type: INTEGER, read: (state) => state[name] };
  const view = registerNamed(name.replace(/^_/, ''), subject.start);
  if (view) return bits((state) => viewValue(view, state));
  const symbol = subject.symbols.find(name);
  if (!symbol) return undefined;
  const size = Number(symbol.size);
  return bits((state) =>
    isScalar(symbol)
      ? fromInt(8 * size, readMemory(subject, state, symbol.address, size))
      : fromInt(64, symbol.address),
  );
}
