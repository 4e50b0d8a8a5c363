/** States as the case format writes them. */
import { isObject, shown } from '../host/arguments.js';
import { bytesToHex, hex, hexToBytes } from '../host/bytes.js';
import { AslError } from '../parser/diagnostic.js';
import type { Isa } from '../runtime/isa.js';
import { changedRegisters, findRegister, type Register } from '../runtime/registers.js';
import { blankState, State, type Origin } from '../runtime/state.js';
import { fitted, parseInteger } from './setting-values.js';
import { applySetting, placeOf } from './settings.js';
import { checked, checkFits, setIsa, setVectorLength, unknownKey, writeMemory } from './state-checks.js';
import { findSystemRegister, inSettingOrder, setTags, tagChanges, unknownSystemKey } from './system-state.js';

export { hex, isObject, shown };
export { checked, unknownKey };

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Numbered<Bank extends string> = `${Bank}${Digit | `${1 | 2}${Digit}` | 30 | 31}`;
/** Named one by one, as a pattern here would refuse `{ ...state, [name]: value }`. */
type CommonRegister = Numbered<'x' | 'z' | 'p' | 'r' | 'd'> | 'pc' | 'sp' | 'nzcv' | 'fpcr' | 'fpsr';

type RegisterName =
  | `${'x' | 'z' | 'p' | 'r' | 'd'}${number}`
  | `${'pc' | 'sp' | 'nzcv' | 'fp' | 'ffr' | 'tpidr' | 'za[' | 'zt'}${string}`;

/** `vl`, `svl`, `sm` and `za` are numbers, registers are hexadecimal strings, and `mem` maps addresses to bytes. You may give a bigint. */
export interface StateJson extends Partial<Record<CommonRegister, string | number | bigint>> {
  [key: string]: string | number | bigint | Record<string, string> | undefined;
  mem?: Record<string, string>;
  /** On `linux` and `system`: from an address to one hexadecimal digit for each 16 bytes. */
  tags?: Record<string, string>;
}

/** What an instruction changed. A register that it left alone is absent, as with any index signature. */
export interface Changes extends Pick<StateJson, 'mem' | 'tags'> {
  [key: string]: string | number | Record<string, string> | undefined;
  [register: RegisterName]: string;
}

/** A state as a caller may give it: with any name that `--set` takes, a list for lanes, and a Uint8Array for memory. */
export interface StateInput {
  [key: string]:
    string | number | bigint | boolean | readonly (string | number | bigint)[] | MemoryInput | undefined;
  mem?: MemoryInput;
}

export type MemoryInput = Readonly<Record<string, string | Uint8Array>>;

const LAYOUT_KEYS = new Set(['isa', 'vl', 'svl', 'mem', 'tags']);

/** A string of bare digits is refused, as in this format it could well be hexadecimal. */
function readInteger(key: string, value: unknown): bigint {
  if (typeof value === 'string' && /^0x[0-9a-f]+$/i.test(value)) return BigInt(value);
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return BigInt(value as bigint | number);
  if (typeof value === 'string' && /^(-?0x[0-9a-f_]+|-?0b[01_]+|-[1-9]\d*|\d)$/i.test(value))
    return parseInteger(value);
  const isInexact = typeof value === 'number' && Number.isInteger(value);
  throw new AslError('input', `${key} must be a hexadecimal string such as "0x1f", but is ${shown(value)}`, {
    advice: isInexact ? 'a number past 2^53 has already lost its low bits' : undefined,
  });
}

function overlayMemory(state: State, mem: unknown): void {
  if (!isObject(mem)) throw new AslError('input', `mem must map addresses to bytes, but is ${shown(mem)}`);
  for (const [key, bytes] of Object.entries(mem)) {
    const isHex = typeof bytes === 'string' && bytes.length % 2 === 0 && !/[^0-9a-f]/i.test(bytes);
    if (!isHex && !(bytes instanceof Uint8Array)) {
      throw new AslError(
        'input',
        `the bytes at ${shown(key)} must be pairs of hexadecimal digits, but are ${shown(bytes)}`,
      );
    }
    if (!/^0x[0-9a-f]+$/i.test(key))
      throw new AslError(
        'input',
        `an address in mem must be a hexadecimal string such as "0x1f", but is ${shown(key)}`,
      );
    writeMemory(state, BigInt(key), typeof bytes === 'string' ? hexToBytes(bytes) : (bytes as Uint8Array));
  }
}

function overlayTags(state: State, tags: unknown): void {
  if (!isObject(tags))
    throw new AslError('input', `tags must map addresses to digits, but is ${shown(tags)}`);
  for (const [address, digits] of Object.entries(tags))
    setTags(state, readInteger('an address in tags', address), digits);
}

function overlayRegister(state: State, register: Register, value: unknown): void {
  const isFlag = register.bank === 'flag';
  let number = isFlag && typeof value === 'boolean' ? BigInt(value) : readInteger(register.name, value);
  if (number < 0n) {
    if (isFlag || register.name === 'nzcv')
      throw new AslError('input', `${register.name} cannot be negative`);
    number = within(register.name, () => fitted(number, register.width(state)));
  }
  if (isFlag || register.bank === 'scalar') checkFits(state, register, number);
  register.set(state, number);
}

function within<T>(key: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof AslError
      ? new AslError(error.kind, `${key}: ${error.message}`, error.details)
      : error;
  }
}

/** A key that `--set` takes, but that results never use, such as `w1`, `lr`, `cpsr` or `z0.s`. */
function overlayView(state: State, key: string, value: unknown): void {
  const isLanes = key.includes('.');
  const isFloat = /^[hsd]\d+$/.test(key) && /\.|inf|nan/i.test(String(value));
  const items: unknown[] = isLanes && Array.isArray(value) ? value : [value];
  const texts = items.map((item) => {
    const isLiteral = typeof item === 'string' || (typeof item === 'number' && !Number.isInteger(item));
    return (isLanes || isFloat) && isLiteral ? String(item) : readInteger(key, item).toString();
  });
  within(key, () => applySetting(state, key, texts.join(',').toLowerCase()));
}

/** Lays `json` over `state`. Vectors are not yet held to their length, which a later overlay may set. */
export function overlay(state: State, json: unknown): State {
  if (!isObject(json)) throw new AslError('input', `a state must be an object, but is ${shown(json)}`);
  const entries = Object.entries(json)
    .filter(([, value]) => value !== undefined)
    .map(([given, value]) => ({ given, key: given.toLowerCase(), value }));
  const isLength = ({ key }: { key: string }): boolean => key === 'vl' || key === 'svl' || key === 'sm';
  const named = new Map<string, string>();
  for (const { key, value } of entries) if (key === 'isa') setIsa(state, value);
  for (const { given, key, value } of [
    ...entries.filter(isLength),
    ...inSettingOrder(
      entries.filter((each) => !isLength(each)),
      ({ key }) => key,
    ),
  ]) {
    const register = findRegister(key, state.isa) ?? findSystemRegister(key, state);
    const place = register || LAYOUT_KEYS.has(key) ? key : placeOf(key, state.isa);
    if (place === undefined) throw unknownSystemKey(given, state) ?? unknownKey(given, state.isa);
    if (named.has(place))
      throw new AslError(
        'input',
        `${named.get(place)} and ${given} are the same register, and only one can be given`,
      );
    named.set(place, given);
    if (key === 'mem') overlayMemory(state, value);
    else if (key === 'tags') overlayTags(state, value);
    else if (key === 'vl' || key === 'svl') setVectorLength(state, key, value);
    else if (register) overlayRegister(state, register, value);
    else if (key !== 'isa') overlayView(state, key, value);
  }
  return state;
}

/** Whether a state could have this key. */
export function isStateKey(key: string, isa: Isa): boolean {
  return LAYOUT_KEYS.has(key.toLowerCase()) || placeOf(key.toLowerCase(), isa) !== undefined;
}

export function stateFromJson(json: unknown, origin?: Origin): State {
  return checked(overlay(blankState(origin), json));
}

/** Exactly the registers and bytes that differ, with their values in `after`. */
export function changesBetween(before: State, after: State): Changes {
  return withChanges(after.isa === before.isa ? {} : { isa: after.isa }, before, after);
}

function withChanges(json: Changes, before: State, after: State): Changes {
  for (const register of changedRegisters(before, after)) {
    json[register.name] = register.bank === 'flag' ? Number(register.get(after)) : hex(register.get(after));
  }
  const runs = after.memory.changesFrom(before.memory);
  if (runs.length > 0)
    json.mem = Object.fromEntries(runs.map(({ address, bytes }) => [hex(address), bytesToHex(bytes)]));
  const tags = after.tags && tagChanges(before, after);
  if (tags) json.tags = tags;
  return json;
}

/** The whole state, always with `vl`, `svl`, `sm` and `za`, or in AArch32 with `isa`. */
export function stateToJson(state: State): StateJson {
  if (state.isa !== 'a64') return changesBetween(new State(), state);
  return withChanges(
    { vl: state.vl, svl: state.svl, sm: 0, za: 0 },
    blankState(state.controls?.catalogue),
    state,
  );
}
