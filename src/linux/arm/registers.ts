/** AArch32's registers as the kernel reads and writes them. */
import { findRegister } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';

export const R_NAMES = [...Array.from({ length: 15 }, (_, i) => `r${i}`), 'pc'];
export const D_NAMES = Array.from({ length: 32 }, (_, i) => `d${i}`);

export function get(state: State, name: string): bigint {
  return findRegister(name, 'a32')!.get(state);
}

/** Keeps as many of the low bits as the register has. */
export function set(state: State, name: string, value: bigint | number): void {
  const register = findRegister(name, 'a32')!;
  register.set(state, BigInt.asUintN(register.width(state), BigInt(value)));
}

/** As BX does: the low bit of the address chooses T32. */
export function branchTo(state: State, address: bigint): void {
  state.isa = address & 1n ? 't32' : 'a32';
  set(state, 'pc', address & ~1n);
}

const USER_MODE = 0x10n;
const THUMB = 0x20n;
/** Where CPSR has its fields. IT is in two pieces. */
const CPSR_FIELDS = Object.entries({ nzcv: 28n, q: 27n, ssbs: 23n, dit: 21n, ge: 16n, e: 9n });

export function cpsr(state: State): bigint {
  const it = get(state, 'it');
  const rest = ((it & 3n) << 25n) | ((it >> 2n) << 10n) | (state.isa === 't32' ? THUMB : 0n) | USER_MODE;
  return CPSR_FIELDS.reduce((bits, [name, at]) => bits | (get(state, name) << at), rest);
}

/** The mode stays User, whatever the value says. */
export function setCpsr(state: State, value: bigint): void {
  state.isa = value & THUMB ? 't32' : 'a32';
  for (const [name, at] of CPSR_FIELDS) set(state, name, value >> at);
  set(state, 'it', value & THUMB ? ((value >> 25n) & 3n) | ((value >> 8n) & 0xfcn) : 0);
}
