/** What `watch` and `why` are about: a variable, a register or some bytes. */
import type { Callable } from '../../typing/tree.js';
import { closestName } from '../../parser/closest-name.js';
import { findView, LANE_SIZES } from '../../cases/settings.js';
import { hex } from '../../cases/state-json.js';
import { withoutComments } from '../../parser/dialect.js';
import { AslError } from '../../parser/diagnostic.js';
import { textOf } from '../../parser/source.js';
import { Bits } from '../../runtime/bits.js';
import type { Register } from '../../runtime/registers.js';
import { isGlobal, variablesOf, type Activation, type Effect, type Moment } from './moment.js';
import { Probe } from './probe.js';
import type { Subject } from './subject.js';

/** With `lane`, only a write that changes those bits counts. */
export type Place = Whole & {
  readonly lane?: { readonly low: number; readonly width: number; readonly suffix: string };
};

type Whole =
  | { readonly kind: 'local'; readonly name: string; readonly callee: Callable | undefined }
  | { readonly kind: 'global'; readonly name: string }
  | { readonly kind: 'register'; readonly name: string; readonly register: Register }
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

function touches(effect: Effect, frame: Activation, place: Place): boolean {
  if (effect.kind === 'register') return place.kind === 'register' && place.register === effect.register;
  if (effect.kind === 'variable') {
    if (effect.variable.name !== place.name) return false;
    return isGlobal(effect.variable)
      ? place.kind === 'global'
      : place.kind === 'local' && place.callee === frame.callee;
  }
  if (effect.kind !== 'memory' || place.kind !== 'memory' || effect.access.kind !== 'write') return false;
  const { address, size } = effect.access;
  return (
    BigInt.asUintN(64, place.address - address) < size ||
    BigInt.asUintN(64, address - place.address) < place.size
  );
}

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
  if (bytes) {
    const address = addressOf(subject, bytes[1] ?? bytes[2] ?? bytes[3], moment, frame);
    const size = Number(bytes[4] ?? 1);
    const name =
      size === 1 ? `mem[${hex(address)}]` : `mem[${hex(address)}..${hex(address + BigInt(size - 1))}]`;
    return { kind: 'memory', name, address, size };
  }
  const local = { kind: 'local', name: text, callee: frame?.callee } as const;
  const visible = frame ? variablesOf(frame).map(({ name }) => name) : [];
  if (visible.includes(text)) return local;
  const { library } = subject.interpreter;
  if (library.value(text)?.kind === 'global') return { kind: 'global', name: text };
  const words = wordsIn(subject, frame);
  if (words.has(text) && !library.has(text)) return local;
  const register = findView(text.toLowerCase().replace(/^\$/, ''))?.register;
  if (register) return { kind: 'register', name: register.name, register };
  const closest = closestName(
    text,
    [...visible, ...words].filter((word) => word !== text),
  );
  throw new AslError('input', `'${text}' is not a variable, a register or an address`, {
    advice: closest ? `a similar name is '${closest}'` : 'for example addr, z0, result.h[3] or 0x1000',
  });
}
