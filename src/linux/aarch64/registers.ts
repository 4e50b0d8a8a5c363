/** The registers, as the kernel reaches them. */
import { findRegister } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';

export const get = (state: State, name: string): bigint => findRegister(name)!.get(state);

/** Keeps as many of the low bits as the register has. */
export function set(state: State, name: string, value: number | bigint): void {
  const register = findRegister(name)!;
  register.set(state, BigInt.asUintN(register.width(state), BigInt(value)));
}

export const named = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, i) => `${prefix}${i}`);

export const X_NAMES = named('x', 31);
export const Z_NAMES = named('z', 32);
export const P_NAMES = [...named('p', 16), 'ffr'];
export const zaRowNames = ({ svl }: State): string[] => Array.from({ length: svl / 8 }, (_, i) => `za[${i}]`);

/** Has the effect that SMSTOP SM has. */
export function leaveStreamingMode(state: State): void {
  if (!state.streaming) return;
  set(state, 'sm', 0);
  for (const name of [...Z_NAMES, ...P_NAMES, 'fpmr']) set(state, name, 0);
  set(state, 'fpsr', 0x0800_009f);
}

export function switchZaOff(state: State): void {
  for (const name of ['za', 'zt0', ...zaRowNames(state)]) set(state, name, 0);
}

const BTYPE_AT = 10;

export const branchType = ({ pstate }: State): number => (pstate >> BTYPE_AT) & 3;

export function setBranchType(state: State, type: number): void {
  state.pstate = (state.pstate & ~(3 << BTYPE_AT)) | (type << BTYPE_AT);
}
