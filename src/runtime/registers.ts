/** The registers by the names that cases use. */
import { changedControls } from './control-registers.js';
import type { Isa } from './isa.js';
import type { Bank, Register } from './register.js';
import { AARCH32_PSTATE_BIT, PSTATE_BIT, SLOT, SYSTEM_REGISTERS, type State } from './state.js';

export type { Bank, Register };

/** By slot of `State.values`. */
export const STORED_REGISTERS: Register[] = [];

/** Likewise in AArch32. */
export const STORED_AARCH32_REGISTERS: Register[] = [];

function stored(
  name: string,
  bank: Bank,
  slot: number,
  width: Register['width'],
  bySlot = STORED_REGISTERS,
): Register {
  return (bySlot[slot] = {
    name,
    bank,
    slot,
    width,
    get: (state) => state.values[slot],
    set: (state, value) => void (state.values[slot] = value),
  });
}

const PSTATE_FIELDS = { ...PSTATE_BIT, ...AARCH32_PSTATE_BIT };

function inPstate(name: keyof typeof PSTATE_FIELDS, width: number): Register {
  const low = PSTATE_FIELDS[name];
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

function stored32(name: string, bank: Bank, slot: number, width = 32): Register {
  return stored(name, bank, slot, () => width, STORED_AARCH32_REGISTERS);
}

function systemSlot(name: string): number {
  return SLOT.system + SYSTEM_REGISTERS.indexOf(name);
}

/** The bits of FPSCR that AArch64 calls FPCR. The rest are in FPSR. */
const FPSCR_CONTROL = 0x07ff_ff00n;
const [FPCR, FPSR] = [systemSlot('fpcr'), systemSlot('fpsr')];

const FPSCR: Register =
  (STORED_AARCH32_REGISTERS[FPCR] =
  STORED_AARCH32_REGISTERS[FPSR] =
    {
      name: 'fpscr',
      bank: 'scalar',
      width: () => 32,
      get: ({ values }) => values[FPCR] | values[FPSR],
      set: ({ values }, value) => {
        values[FPCR] = value & FPSCR_CONTROL;
        values[FPSR] = value & ~FPSCR_CONTROL;
      },
    });

export const AARCH32_PSTATE_REGISTERS: readonly Register[] = [
  inPstate('q', 1),
  inPstate('ge', 4),
  inPstate('it', 8),
  inPstate('e', 1),
  inPstate('dit', 1),
  inPstate('ssbs', 1),
  inPstate('nzcv', 4),
];

/** Rn is in the slot of Xn, and Dn in that of Zn. */
const AARCH32_REGISTERS: readonly Register[] = [
  stored32('pc', 'scalar', SLOT.pc),
  ...bank(15, (i) => stored32(`r${i}`, 'scalar', SLOT.x + i)),
  ...AARCH32_PSTATE_REGISTERS,
  FPSCR,
  stored32('tpidrurw', 'scalar', systemSlot('tpidr_el0')),
  stored32('tpidruro', 'scalar', systemSlot('tpidrro_el0')),
  ...bank(32, (i) => stored32(`d${i}`, 'vector', SLOT.z + i, 64)),
];

/** In the order that results list them. */
export function registersOf(isa: Isa): readonly Register[] {
  return isa === 'a64' ? REGISTERS : AARCH32_REGISTERS;
}

const [BY_NAME, AARCH32_BY_NAME] = [REGISTERS, AARCH32_REGISTERS].map(
  (registers) => new Map(registers.map((register) => [register.name, register])),
);

export function findRegister(name: string, isa: Isa = 'a64'): Register | undefined {
  return (isa === 'a64' ? BY_NAME : AARCH32_BY_NAME).get(name);
}

export function changedRegisters(before: State, after: State): Register[] {
  const changed: Register[] = [];
  const [was, is] = [before.values, after.values];
  for (const register of registersOf(after.isa)) {
    const { slot } = register;
    if (slot === undefined ? register.get(before) !== register.get(after) : was[slot] !== is[slot])
      changed.push(register);
  }
  return after.controls ? [...changed, ...changedControls(before, after)] : changed;
}
