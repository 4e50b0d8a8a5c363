/** `--set KEY=VALUE`: states as people type them. */
import { concatBytes, hexToBytes, littleEndianBytes } from '../host/bytes.js';
import { plainPunctuation } from '../host/text.js';
import { AslError } from '../parser/diagnostic.js';
import type { Isa } from '../runtime/isa.js';
import { findRegister, type Register } from '../runtime/registers.js';
import type { State } from '../runtime/state.js';
import { aarch32Register } from './aarch32-names.js';
import { encodeCounter } from './counter.js';
import { describeUntaken, STATUS_NAMES, statusRegister } from './status-register.js';
import { fitted, laneValues, packLanes, parseInteger } from './setting-values.js';
import { checked, checkFits, setIsa, setVectorLength, unknownKey, writeMemory } from './state-checks.js';
import {
  findSystemRegister,
  inSettingOrder,
  setTags,
  unknownSystemKey,
  withFirstValues,
} from './system-state.js';

export const LANE_SIZES: ReadonlyMap<string, number> = new Map(
  Object.entries({ b: 8, h: 16, s: 32, d: 64, q: 128 }),
);

/** A register by any of its names. `width` is set where the name means only its low part. */
export interface RegisterView {
  readonly register: Register;
  readonly width?: number;
  readonly isCounter?: boolean;
}

const SYNONYMS = new Map(Object.entries({ lr: 'x30', fp: 'x29' }));

export function findView(name: string, isa: Isa = 'a64'): RegisterView | undefined {
  if (STATUS_NAMES.has(name)) return { register: statusRegister(name, isa) };
  if (isa !== 'a64') {
    const register = aarch32Register(name);
    return register && { register };
  }
  const exact = findRegister(SYNONYMS.get(name) ?? name);
  if (exact) return { register: exact };
  if (name === 'wsp') return { register: findRegister('sp')!, width: 32 };
  const [, prefix, number] = /^(pn|[wvqdshb])(\d+)$/.exec(name) ?? [];
  const register = findRegister(`${prefix === 'w' ? 'x' : prefix === 'pn' ? 'p' : 'z'}${number}`);
  if (!register) return undefined;
  if (prefix === 'pn') return { register, width: 16, isCounter: true };
  return { register, width: prefix === 'w' ? 32 : prefix === 'v' ? 128 : LANE_SIZES.get(prefix) };
}

const SETS_LENGTH = /^\s*(isa|vl|svl|sm)\s*=/i;

/** Hears of a setting that may not mean what it seems to. */
export type Noter = (text: string) => void;

/** Lengths and modes are applied first, so the order of the settings does not matter. */
export function applySettings(state: State, settings: readonly string[], note?: Noter): State {
  const ordered = [
    ...settings.filter((text) => SETS_LENGTH.test(text)),
    ...inSettingOrder(
      settings.filter((text) => !SETS_LENGTH.test(text)),
      (text) => text,
    ),
  ];
  for (const setting of ordered) {
    try {
      const [, key, value] = /^([^=]*)=([^]*)$/.exec(plainPunctuation(setting).toLowerCase()) ?? [];
      if (key === undefined)
        throw new AslError('input', 'a setting is KEY=VALUE', {
          advice: 'for example x0=0x1000 or z0.h=1,2,3',
        });
      applySetting(state, key.trim(), value.trim(), note);
    } catch (error) {
      if (!(error instanceof AslError)) throw error;
      throw new AslError(
        error.kind,
        `cannot set ${setting.length > 60 ? `${setting.slice(0, 57)}...` : setting}: ${error.message}`,
        error.details,
      );
    }
  }
  return checked(state);
}

interface Key {
  readonly name: string;
  readonly laneSize?: number;
  /** As in `v1.8b`. */
  readonly laneCount?: number;
  /** Of the one lane that is meant. */
  readonly index?: number;
  /** gdb's `v0.s.f`. */
  readonly isFloat: boolean;
}

function readKey(key: string): Key {
  const [, name, count, lanes, kind, index] =
    /^\$?([^]*?)(?:\.(\d*)([bhsdq])(?:\.([usf]))?(?:\[(\d+)\])?)?$/.exec(key)!;
  return {
    name,
    laneSize: LANE_SIZES.get(lanes),
    laneCount: count ? Number(count) : undefined,
    index: index ? Number(index) : undefined,
    isFloat: kind === 'f',
  };
}

/** The same for any two keys that set all of one register. Undefined if the key names no register. */
export function placeOf(key: string, isa: Isa): string | undefined {
  const { name, index } = readKey(key);
  const register = findView(name, isa)?.register;
  return register && (index === undefined ? register.name : key);
}

function setLane(
  state: State,
  { register, width = register.width(state) }: RegisterView,
  key: Key,
  text: string,
): void {
  const { laneSize = 8, index = 0 } = key;
  const isPredicate = register.bank === 'predicate';
  const size = isPredicate ? laneSize / 8 : laneSize;
  if ((index + 1) * size > width)
    throw new AslError('input', `it has ${Math.floor(width / size)} such lanes, numbered from 0`);
  const lane = isPredicate ? predicateValue(size, size, text) : laneValues(text, size, 1, key.isFloat)[0];
  const shift = BigInt(index * size);
  register.set(state, (register.get(state) & ~(BigInt.asUintN(size, -1n) << shift)) | (lane << shift));
}

/** Both are in lower case. */
export function applySetting(state: State, keyText: string, text: string, note?: Noter): void {
  const system = findSystemRegister(keyText, state);
  if (system)
    return withFirstValues(system).set(
      state,
      registerValue(state, { register: system }, { name: keyText, isFloat: false }, text),
    );
  const granule = /^tags?\[(.+)\]$/.exec(keyText)?.[1];
  if (granule !== undefined)
    return setTags(state, fitted(parseInteger(granule), 64), text.replace(/^0x/, ''));
  const key = readKey(keyText);
  const { name, laneSize } = key;
  const value = /^(\{.*\}|\[.*\])$/s.test(text) ? text.slice(1, -1).trim() : text;
  const address = /^(?:mem)?\[(.+)\]$|^mem[:.@](.+)$|^(0x.+)$/.exec(name)?.slice(1).find(Boolean);
  if (name === 'isa') return setIsa(state, value);
  if (name === 'vl' || name === 'svl') return setVectorLength(state, name, Number(parseInteger(value)));
  if (address !== undefined && key.index === undefined)
    return writeMemory(state, fitted(parseInteger(address), 64), memoryBytes(value, laneSize));
  if (name === 'mem')
    throw new AslError('input', 'memory needs an address', { advice: 'for example mem[0x1000]=0102ff' });
  const view = findView(name, state.isa);
  if (!view) throw unknownSystemKey(keyText, state) ?? unknownKey(name, state.isa);
  if (key.index !== undefined) return setLane(state, view, key, value);
  const bits = registerValue(state, view, key, value);
  view.register.set(state, bits);
  if (/^[hsd]\d+$/.test(keyText) && /^[-+]?[1-9]\d*$/.test(value))
    note?.(
      `${name}=${value} sets the bits 0x${bits.toString(16)}; for the floating-point number, write ${name}=${value}.0`,
    );
  const untaken = STATUS_NAMES.has(name) && !state.tlb && describeUntaken(name, bits, state.isa);
  if (untaken) note?.(untaken);
}

function memoryBytes(text: string, laneSize: number | undefined): Uint8Array {
  if (laneSize !== undefined || text.includes(',')) {
    const size = laneSize ?? 8;
    const values = laneValues(text, size, undefined);
    return concatBytes(values.map((value) => littleEndianBytes(value, size / 8)));
  }
  const digits = text.replace(/[\s_]/g, '');
  if (/^([0-9a-f]{2})+$/.test(digits) || /^0x[0-9a-f]{2}$/.test(digits))
    return hexToBytes(digits.replace('0x', ''));
  throw new AslError('input', 'memory takes bytes in order of address, as pairs of hexadecimal digits', {
    advice: 'write mem[0x1000]=0102ff, or give numbers a size, as in mem[0x1000].s=0x11223344',
  });
}

function registerValue(state: State, view: RegisterView, key: Key, text: string): bigint {
  const { laneSize, laneCount = Infinity, isFloat } = key;
  const { register, isCounter } = view;
  const width = view.width ?? register.width(state);
  if (width === 0) checkFits(state, register, 1n);
  if (register.bank === 'flag' && /^(true|false|on|off)$/.test(text)) return /true|on/.test(text) ? 1n : 0n;
  if (register.bank === 'predicate') {
    const meansCounter = isCounter
      ? laneSize !== undefined || /^[a-z]/.test(text)
      : /^(count|all-but):/.test(text);
    if (meansCounter) return counterValue(state, laneSize ?? 8, text);
    if (laneSize !== undefined || /^[a-z]|,/.test(text))
      return predicateValue(width, (laneSize ?? 8) / 8, text);
  } else if (laneSize !== undefined) {
    if (laneSize > width) throw new AslError('input', `it has ${width} bits, which is less than one lane`);
    return packLanes(laneValues(text, laneSize, Math.min(laneCount, width / laneSize), isFloat), laneSize);
  } else if (register.bank === 'vector' && width <= 64) {
    return packLanes(laneValues(text, width, 1), width);
  } else if (register.bank === 'vector' && /^[a-z]|[,.]/.test(text)) {
    throw new AslError('input', 'lanes need a size', { advice: `write ${register.name}.b, .h, .s or .d` });
  }
  if (STATUS_NAMES.has(key.name) && /^\d{8}$/.test(text))
    throw new AslError('input', `the base of '${text}' is ambiguous`, {
      advice: `write 0x${text} for hexadecimal`,
    });
  const number = parseInteger(text);
  if (number < 0n && register.bank === 'flag') throw new AslError('input', 'it is 0 or 1');
  // As MRS reads it.
  if (register.name === 'nzcv' && (number & ~0xf000_0000n) === 0n) return number >> 28n;
  if (register.name === 'nzcv' && /^[01]{4}$/.test(text) && number > 15n)
    throw new AslError('input', `nzcv has 4 bits, and ${text} is decimal`, { advice: `write 0b${text}` });
  if (number >= 0n && view.width === undefined) checkFits(state, register, number);
  return fitted(number, width);
}

function predicateValue(width: number, bitsPerLane: number, text: string): bigint {
  const count = width / bitsPerLane;
  const leading =
    text === 'all'
      ? BigInt(count)
      : text === 'none'
        ? 0n
        : text.startsWith('first:')
          ? parseInteger(text.slice(6))
          : undefined;
  if (leading !== undefined && (leading < 0n || leading > count))
    throw new AslError('input', `it has ${count} lanes`);
  const lanes =
    leading === undefined ? laneValues(text, 8, count) : new Array<bigint>(Number(leading)).fill(1n);
  if (lanes.some((lane) => lane > 1n)) throw new AslError('input', "a predicate's lanes are 0 or 1");
  return packLanes(lanes, bitsPerLane);
}

function counterValue({ currentVL }: State, elementSize: number, text: string): bigint {
  const [, meaning = 'count', number] = /^(?:(count|first|all-but):)?(.*)$/.exec(text) ?? [];
  const elements = (4 * currentVL) / elementSize;
  const count = text === 'all' ? elements : text === 'none' ? 0 : Number(parseInteger(number ?? text));
  if (elementSize > 64) throw new AslError('input', 'a counter counts .b, .h, .s or .d elements');
  if (count < 0 || count > elements) {
    throw new AslError(
      'input',
      `four vectors of ${currentVL} bits hold ${elements} elements of ${elementSize} bits`,
    );
  }
  return BigInt(encodeCounter({ elementSize, count, inverted: meaning === 'all-but' }, currentVL));
}
