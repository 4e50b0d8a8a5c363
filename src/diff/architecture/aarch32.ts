/** What `diff` knows of A32 and T32 beyond Arm's text. */
import { instructionLength } from '../../runtime/isa.js';
import { findRegister, type Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import { fieldValue } from '../../spec/diagram.js';
import type { Diagram, Field } from '../../spec/model.js';
import { FIELDS as A64_FIELDS } from './a64.js';
import type { Random } from '../generate/random.js';

const named = (name: string): Register => findRegister(name, 'a32')!;

export const PC = named('pc');
export const IT = named('it');

/** A result says `isa`, which is no register. This stands for it among the places where two states differ. */
export const THUMB: Register = {
  name: 'thumb',
  bank: 'flag',
  width: () => 1,
  get: ({ isa }) => BigInt(isa === 't32'),
  set: (state, value) => void (state.isa = value ? 't32' : 'a32'),
};

const { AHP, DN, FZ, RMode, FZ16 } = A64_FIELDS.fpcr;
const FLAGS = Object.fromEntries(Object.entries(A64_FIELDS.nzcv).map(([flag, mask]) => [flag, mask << 28n]));
const MODES = { AHP, DN, FZ, RMode, FZ16 };
const RAISED = { ...FLAGS, ...A64_FIELDS.fpsr };
const all = (fields: Record<string, bigint>): bigint =>
  Object.values(fields).reduce((sum, mask) => sum | mask);

export const FIELDS = { fpscr: { ...RAISED, ...MODES } };
export const CONTROLS = { fpscr: MODES };
export const STATUS = { name: 'fpscr', mask: all(RAISED) };

export function settableBits(hasFeature: (label: string) => boolean): Map<string, bigint> {
  const bits = all(FIELDS.fpscr) & ~(hasFeature('FEAT_FP16') ? 0n : FZ16);
  return new Map([['fpscr', hasFeature('FEAT_FP') ? bits : 0n]]);
}

/** A field such as Vd lacks one bit of the number. Whichever that is, the field counts D registers. */
export function bankOf({ name }: Field): string | undefined {
  return /^R[a-z]+(\d|Hi|Lo)?$/.test(name) ? 'r' : /^V[a-z]$/.test(name) ? 'd' : undefined;
}

export const specialNumber = (bank: string | undefined): number | undefined =>
  bank === 'r' ? 15 : undefined;

export function numbered(bank: string, number: number): Register | undefined {
  return number === specialNumber(bank) ? PC : findRegister(`${bank}${number}`, 'a32');
}

export function placeOf({ name }: Register): [bank: string, number: number] | undefined {
  const match = /^([rd])(\d+)$/.exec(name);
  return match ? [match[1], Number(match[2])] : undefined;
}

export function possibleBases({ fields }: Diagram, opcode: number): Register[] {
  const base = fields.find(({ name }) => name === 'Rn');
  return base ? [numbered('r', fieldValue(base, opcode))!] : [named('r13'), PC];
}

export const ALWAYS = 0b1110;
const IT_PLACES = ['outside', 'outside', 'outside', 'last', 'last', 'within'] as const;

/** Half the cases of T32 are in an IT block, most of them at its end, where a branch may be. */
export function drawItState(random: Random, state: State): void {
  const place = state.isa === 't32' ? random.deal('IT', IT_PLACES) : 'outside';
  if (place === 'outside') return;
  const condition = random.chance(0.4) ? ALWAYS : random.dealBelow('IT condition', ALWAYS);
  // The mask's bits above its last one are the low bits of the later conditions, and AL has no opposite.
  const end = place === 'last' ? 0b1000 : 1 << random.below(3);
  const later = condition === ALWAYS ? 0 : random.below(16) & -(2 * end);
  IT.set(state, BigInt((condition << 4) | later | end));
}

/** Where the guest runner is linked: far from the values that cases favour. */
export const RUNNER_IMAGE = { start: 0x6d30_0000n, size: 0x40_0000n };
const KERNEL_HELPERS = 0xffff_0000n;

/** A Linux process learns where a branch went from the signal that follows it. Says why none would. */
export function lostBranch(opcode: number, before: State, { pc }: State): string | undefined {
  const ahead = Number(pc - before.pc);
  if (ahead > -4 && ahead < instructionLength(before.isa, opcode)) return 'it branches to itself';
  const isRunner = pc >= RUNNER_IMAGE.start && pc < RUNNER_IMAGE.start + RUNNER_IMAGE.size;
  return isRunner || pc >= KERNEL_HELPERS ? 'it branches to code that the process already has' : undefined;
}
