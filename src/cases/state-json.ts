/** States as the case format writes them. */
import { bytesToHex, hexToBytes } from '../host/bytes.js';
import { closestName } from '../parser/closest-name.js';
import { AslError } from '../parser/diagnostic.js';
import { Failure } from '../runtime/failure.js';
import { addressWidth, ISAS, type Isa } from '../runtime/isa.js';
import { changedRegisters, findRegister, registersOf, type Register } from '../runtime/registers.js';
import { blankState, State, VECTOR_LENGTHS } from '../runtime/state.js';

/** `vl`, `svl`, `sm` and `za` are numbers, registers are hexadecimal strings, and `mem` maps addresses to bytes. */
export interface StateJson {
  [key: string]: string | number | Record<string, string> | undefined;
  mem?: Record<string, string>;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function shown(value: unknown): string {
  const text =
    typeof value === 'object' && value !== null
      ? Array.isArray(value)
        ? 'a list'
        : 'an object'
      : String(JSON.stringify(value));
  return text.length > 50 ? `${text.slice(0, 47)}...` : text;
}

export function hex(value: bigint | number): string {
  return `0x${value.toString(16)}`;
}

function readUnsigned(key: string, value: unknown): bigint {
  if (typeof value === 'string' && /^0x[0-9a-f]+$/i.test(value)) return BigInt(value);
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return BigInt(value);
  throw new AslError('input', `${key} must be a hexadecimal string such as "0x1f", but is ${shown(value)}`);
}

export function unknownKey(key: string, isa: Isa = 'a64'): AslError {
  if (findRegister(key, isa === 'a64' ? 'a32' : 'a64')) {
    return new AslError('input', `there is no register ${shown(key)} in ${isa.toUpperCase()}`, {
      advice:
        isa === 'a64'
          ? `it is AArch32's: give --isa a32 or --isa t32, or the key "isa" in a state`
          : "it is A64's",
    });
  }
  const closest = closestName(key, ['vl', 'svl', 'mem', ...registersOf(isa).map(({ name }) => name)]);
  return new AslError('input', `there is no register ${shown(key)}`, {
    advice: closest && `a similar name is '${closest}'`,
  });
}

export function checkFits(state: State, register: Register, value: bigint): void {
  const width = register.width(state);
  if (value >> BigInt(width) === 0n) return;
  const length = register.bank === 'tile' || state.streaming ? 'svl' : 'vl';
  const scalable =
    register.bank !== 'scalar' && register.bank !== 'flag' && register.name !== 'zt0' && state.isa === 'a64';
  const when = scalable ? ` when ${length} is ${state[length]}` : '';
  const problem = width === 0 ? 'does not exist' : `has ${width} bit${width > 1 ? 's' : ''}`;
  throw new AslError(
    'input',
    `${register.name} ${problem}${when}, and its value needs ${value.toString(2).length}`,
  );
}

/** The registers of one execution state would be misread in the other. */
export function setIsa(state: State, value: unknown): void {
  const isa = ISAS.find((name) => name === value);
  if (!isa) throw new AslError('input', `isa must be one of ${ISAS.join(', ')}, but is ${shown(value)}`);
  const crosses = (isa === 'a64') !== (state.isa === 'a64');
  const [kept] = crosses
    ? changedRegisters(blankState(state.isa), state).filter(({ name }) => !/^(pc|nzcv)$/.test(name))
    : [];
  if (kept)
    throw new AslError(
      'input',
      `isa cannot be ${isa} in a state that already has ${kept.name} of ${state.isa.toUpperCase()}`,
    );
  state.isa = isa;
}

export function setVectorLength(state: State, key: 'vl' | 'svl', value: unknown): void {
  const length = typeof value === 'string' || typeof value === 'number' ? Number(value) : NaN;
  if (!VECTOR_LENGTHS.includes(length)) {
    throw new AslError(
      'input',
      `${key} must be one of ${VECTOR_LENGTHS.join(', ')} bits, but is ${shown(value)}`,
    );
  }
  state[key] = length;
}

export function writeMemory(state: State, address: bigint, bytes: Uint8Array): void {
  const width = addressWidth(state.isa);
  if (address >> BigInt(width) !== 0n)
    throw new AslError('input', `the address ${hex(address)} does not fit in ${width} bits`);
  try {
    state.memory.writeBytes(address, bytes);
  } catch (error) {
    throw error instanceof Failure ? new AslError('limit', error.message, { advice: error.advice }) : error;
  }
}

function overlayMemory(state: State, mem: unknown): void {
  if (!isObject(mem)) throw new AslError('input', `mem must map addresses to bytes, but is ${shown(mem)}`);
  for (const [address, bytes] of Object.entries(mem)) {
    if (typeof bytes !== 'string' || bytes.length % 2 !== 0 || /[^0-9a-f]/i.test(bytes)) {
      throw new AslError(
        'input',
        `the bytes at ${shown(address)} must be pairs of hexadecimal digits, but are ${shown(bytes)}`,
      );
    }
    writeMemory(state, readUnsigned('an address in mem', address), hexToBytes(bytes));
  }
}

/** Lays `json` over `state`. Vectors are not yet held to their length, which a later overlay may set. */
export function overlay(state: State, json: unknown): State {
  if (!isObject(json)) throw new AslError('input', `a state must be an object, but is ${shown(json)}`);
  if (json.isa !== undefined) setIsa(state, json.isa);
  for (const [key, value] of Object.entries(json)) {
    if (value === undefined || key === 'isa') continue;
    const register = findRegister(key, state.isa);
    if (key === 'mem') overlayMemory(state, value);
    else if (key === 'vl' || key === 'svl') setVectorLength(state, key, value);
    else if (!register) throw unknownKey(key, state.isa);
    else {
      const isFlag =
        register.bank === 'flag' && (typeof value === 'boolean' || value === '0' || value === '1');
      const number = isFlag ? BigInt(value) : readUnsigned(key, value);
      if (register.bank === 'scalar' || register.bank === 'flag') checkFits(state, register, number);
      register.set(state, number);
    }
  }
  return state;
}

/** Refuses a state in which a register holds more than its length now allows. */
export function checked(state: State): State {
  for (const register of registersOf(state.isa)) {
    const value = register.get(state);
    if (value !== 0n) checkFits(state, register, value);
  }
  return state;
}

export function stateFromJson(json: unknown, isa?: Isa): State {
  return checked(overlay(blankState(isa), json));
}

/** Exactly the registers and bytes that differ, with their values in `after`. */
export function changesBetween(before: State, after: State): StateJson {
  const json: StateJson = after.isa === before.isa ? {} : { isa: after.isa };
  for (const register of changedRegisters(before, after)) {
    json[register.name] = register.bank === 'flag' ? Number(register.get(after)) : hex(register.get(after));
  }
  const runs = after.memory.changesFrom(before.memory);
  if (runs.length > 0)
    json.mem = Object.fromEntries(runs.map(({ address, bytes }) => [hex(address), bytesToHex(bytes)]));
  return json;
}

/** The whole state, always with `vl`, `svl`, `sm` and `za`, or in AArch32 with `isa`. */
export function stateToJson(state: State): StateJson {
  if (state.isa !== 'a64') return changesBetween(new State(), state);
  return { vl: state.vl, svl: state.svl, sm: 0, za: 0, ...changesBetween(new State(), state) };
}
