/** What `watch` and `why` are about: a variable, a register or some bytes. */
import type { Callable, Global, Variable } from '../../typing/tree.js';
import { closestName } from '../../parser/closest-name.js';
import { LANE_SIZES } from '../../cases/settings.js';
import { findSystemRegister } from '../../cases/system-state.js';
import { hex } from '../../cases/state-json.js';
import { withoutComments } from '../../parser/dialect.js';
import { AslError } from '../../parser/diagnostic.js';
import { textOf } from '../../parser/source.js';
import { Bits } from '../../runtime/bits.js';
import { changedRegisters, findRegister, type Register } from '../../runtime/registers.js';
import { blankState, type State } from '../../runtime/state.js';
import { locate } from './memory-view.js';
import { isGlobal, variablesOf, type Activation, type Effect, type Moment } from './moment.js';
import { registerNamed } from './names.js';
import { Probe } from './probe.js';
import type { Subject } from './subject.js';

/** With `lane`, only a write that changes those bits counts. */
export type Place = Whole & {
  readonly lane?: { readonly low: number; readonly width: number; readonly suffix: string };
};

/** `parts` names the registers that the machine has for one such as AArch32's q0. An address is that in `state.memory`. */
type Whole =
  | { readonly kind: 'local'; readonly name: string; readonly callee: Callable | undefined }
  | { readonly kind: 'global'; readonly name: string }
  | {
      readonly kind: 'register';
      readonly name: string;
      readonly register: Register;
      readonly parts: readonly string[];
    }
  | { readonly kind: 'memory'; readonly name: string; readonly address: bigint; readonly size: number };

export function placeLabel({ name, lane }: Place): string {
  return name + (lane?.suffix ?? '');
}

export function writes(effect: Effect, frame: Activation, place: Place): boolean {
  if (!touches(effect, frame, place)) return false;
  if (!place.lane || !('before' in effect)) return true;
  const { low, width } = place.lane;
  const [before, after] = [effect.before, effect.after].map((value) =>
    value instanceof Bits ? BigInt(value.value) : value,
  );
  return (
    typeof before !== 'bigint' ||
    typeof after !== 'bigint' ||
    BigInt.asUintN(width, (before ^ after) >> BigInt(low)) !== 0n
  );
}

interface Span {
  readonly address: bigint;
  readonly size: number;
}

export function overlaps(a: Span, b: Span): boolean {
  return (
    BigInt.asUintN(64, a.address - b.address) < b.size || BigInt.asUintN(64, b.address - a.address) < a.size
  );
}

export function isNamedBy(what: Variable | Global | Register, frame: Activation, place: Place): boolean {
  if ('bank' in what) return place.kind === 'register' && place.parts.includes(what.name);
  if (what.name !== place.name) return false;
  return isGlobal(what) ? place.kind === 'global' : place.kind === 'local' && place.callee === frame.callee;
}

function touches(effect: Effect, frame: Activation, place: Place): boolean {
  if (effect.kind === 'register') return isNamedBy(effect.register, frame, place);
  if (effect.kind === 'variable') return isNamedBy(effect.variable, frame, place);
  return (
    effect.kind === 'memory' &&
    place.kind === 'memory' &&
    effect.access.kind === 'write' &&
    overlaps(effect.access, place)
  );
}

export function registerPlace(register: Register, state: State): Place {
  const { name } = register;
  const whole = name.split('.')[0];
  if (findRegister(name, state.isa) || findSystemRegister(whole, state))
    return { kind: 'register', name, register, parts: [whole] };
  const [clear, set] = [0n, (1n << BigInt(register.width(state))) - 1n].map((value) => {
    const copy = blankState(state.isa);
    register.set(copy, value);
    return copy;
  });
  return { kind: 'register', name, register, parts: changedRegisters(clear, set).map((part) => part.name) };
}

/** `shown` is the address that the program uses. */
export function memoryPlace(address: bigint, size: number, shown = address): Place {
  const name = size === 1 ? `mem[${hex(shown)}]` : `mem[${hex(shown)}..${hex(shown + BigInt(size - 1))}]`;
  return { kind: 'memory', name, address, size };
}

const C_SIZES = new Map(
  Object.entries({ char: 1, short: 2, int: 4, unsigned: 4, float: 4, long: 8, double: 8 }),
);

/** gdb's `*(int *) ADDRESS`. */
export function castOf(text: string): { size: number; address: string } | undefined {
  const [, type, address] =
    /^\*\s*\(\s*(?:unsigned (?=\w))?(\w+)(?: long)?\s*\*\s*\)\s*(.+)$/.exec(text) ?? [];
  const size = C_SIZES.get(type) ?? Number(/^u?int(8|16|32|64)_t$/.exec(type ?? '')?.[1]) / 8;
  return size ? { size, address } : undefined;
}

const MOST_WATCHED = 999_999n;

export function addressOf(subject: Subject, text: string, moment: Moment, frame?: Activation): bigint {
  const { value } = new Probe(subject, text).value(moment, frame);
  const number = value instanceof Bits ? value.value : value;
  if (typeof number === 'number' || typeof number === 'bigint') return BigInt.asUintN(64, BigInt(number));
  throw new AslError('input', `'${text}' is not an address`, { advice: 'give an integer or a bitvector' });
}

/** The names in a frame's own text, among them the variables that it has yet to declare. */
export function wordsIn(subject: Subject, frame: Activation | undefined): Set<string> {
  const text = frame?.callee ? textOf(frame.callee.site) : subject.sources.map(({ text }) => text).join('\n');
  return new Set(withoutComments(text).match(/\b[A-Za-z_]\w*/g));
}

export function parsePlace(subject: Subject, text: string, moment: Moment, frame?: Activation): Place {
  const [, whole, suffix, letter, index] = /^(.+?)(\.([bhsdq])(?:\[(\d{1,5})\])?)$/.exec(text) ?? [];
  if (whole !== undefined) {
    const place = parsePlace(subject, whole, moment, frame);
    const width =
      LANE_SIZES.get(letter)! / (place.kind === 'register' && place.register.bank === 'predicate' ? 8 : 1);
    if (index === undefined) return place;
    if (place.kind !== 'memory') return { ...place, lane: { low: Number(index) * width, width, suffix } };
  }
  const bytes = /^(?:(?:mem)?\[(.+)\]|\*(.+?)|(\d\w*))(?:(?:\s*,\s*|(?<=[\w\])])\s+)([1-9]\d{0,5}))?$/i.exec(
    text,
  );
  const inMemory = (address: bigint, size: number): Place =>
    memoryPlace(locate(subject, moment.state, address), size, address);
  const cast = castOf(text);
  if (cast) return inMemory(addressOf(subject, cast.address, moment, frame), cast.size);
  if (bytes)
    return inMemory(
      addressOf(subject, bytes[1] ?? bytes[2] ?? bytes[3], moment, frame),
      Number(bytes[4] ?? 1),
    );
  const local = { kind: 'local', name: text, callee: frame?.callee } as const;
  const visible = frame ? variablesOf(frame).map(({ name }) => name) : [];
  if (visible.includes(text)) return local;
  const { library } = subject.interpreter;
  if (library.value(text)?.kind === 'global' && !registerNamed(text, moment.state))
    return { kind: 'global', name: text };
  const words = wordsIn(subject, frame);
  const symbol = subject.symbols.find(text);
  const register = registerNamed(text, moment.state)?.register;
  // In a long run, what the text has yet to declare is the least likely meaning.
  if (words.has(text) && !library.has(text) && !(subject.turn && (register || symbol))) return local;
  if (register) return registerPlace(register, moment.state);
  if (symbol && symbol.size > 0n && symbol.size <= MOST_WATCHED)
    return { ...inMemory(symbol.address, Number(symbol.size)), name: text };
  const closest = closestName(
    text,
    [...visible, ...words].filter((word) => word !== text),
  );
  throw new AslError('input', `'${text}' is not a variable, a register or an address`, {
    advice: closest ? `a similar name is '${closest}'` : 'for example addr, z0, result.h[3] or 0x1000',
  });
}
