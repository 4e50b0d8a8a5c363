/** The registers by the names that cases use. */
import { PSTATE_BIT, SLOT, SYSTEM_REGISTERS, type State } from './state.js';

export type Bank = 'flag' | 'scalar' | 'vector' | 'predicate' | 'tile';

export interface Register {
  readonly name: string;
  readonly bank: Bank;
  /** In bits; 0 for a row of ZA that this vector length does not have. */
  width(state: State): number;
  get(state: State): bigint;
  set(state: State, value: bigint): void;
}

/** By slot of `State.values`. */
export const STORED_REGISTERS: Register[] = [];

function stored(name: string, bank: Bank, slot: number, width: Register['width']): Register {
  return (STORED_REGISTERS[slot] = {
    name,
    bank,
    width,
    get: (state) => state.values[slot],
    set: (state, value) => void (state.values[slot] = value),
  });
}

function inPstate(name: keyof typeof PSTATE_BIT, width: number): Register {
  const low = PSTATE_BIT[name];
  const mask = ((1 << width) - 1) << low;
  return {
    name,
    bank: width === 1 ? 'flag' : 'scalar',
    width: () => width,
    get: (state) => BigInt((state.pstate & mask) >> low),
    set: (state, value) => void (state.pstate = (state.pstate & ~mask) | (Number(value) << low)),
  };
}

function bank(count: number, make: (i: number) => Register): Register[] {
  return Array.from({ length: count }, (_, i) => make(i));
}

export const PSTATE_REGISTERS: readonly Register[] = [
  inPstate('sm', 1),
  inPstate('za', 1),
  inPstate('dit', 1),
  inPstate('ssbs', 1),
  inPstate('tco', 1),
  inPstate('nzcv', 4),
];

/** In the order that results list them. */
export const REGISTERS: readonly Register[] = [
  stored('pc', 'scalar', SLOT.pc, () => 64),
  stored('sp', 'scalar', SLOT.sp, () => 64),
  ...bank(31, (i) => stored(`x${i}`, 'scalar', SLOT.x + i, () => 64)),
  ...PSTATE_REGISTERS,
  ...SYSTEM_REGISTERS.map((name, i) => stored(name, 'scalar', SLOT.system + i, () => 64)),
  ...bank(32, (i) => stored(`z${i}`, 'vector', SLOT.z + i, (state) => state.currentVL)),
  ...bank(16, (i) => stored(`p${i}`, 'predicate', SLOT.p + i, (state) => state.currentVL / 8)),
  stored('ffr', 'predicate', SLOT.ffr, (state) => state.currentVL / 8),
  ...bank(256, (i) => stored(`za[${i}]`, 'tile', SLOT.zaRow + i, ({ svl }) => (i < svl / 8 ? svl : 0))),
  stored('zt0', 'tile', SLOT.zt0, () => 512),
];

const BY_NAME = new Map(REGISTERS.map((register) => [register.name, register]));

export function findRegister(name: string): Register | undefined {
  return BY_NAME.get(name);
}

export function changedRegisters(before: State, after: State): Register[] {
  return REGISTERS.filter((register) => register.get(before) !== register.get(after));
}
