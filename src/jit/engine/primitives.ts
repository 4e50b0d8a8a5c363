/** The processor's primitives in residual code. One with no rule here is left to the tree-walker. */
import * as bits from '../../runtime/bits.js';
import { Bits } from '../../runtime/bits.js';
import { ACCESS_COST } from '../../runtime/processor.js';
import { PSTATE_WIDTH, SLOT, SYSTEM_REGISTERS, type State } from '../../runtime/state.js';
import { equal, masked, ofInteger, unsigned } from '../fold/bitvectors.js';
import { callRuntime } from '../fold/calls.js';
import * as integers from '../fold/integers.js';
import { within } from '../fold/ranges.js';
import type { Symbolic } from '../fold/symbolic.js';
import { bitsSort, join, slice, vectorOf, zeroExtend } from '../fold/vectors.js';
import { EarlyEnd, Fallback, Redirection } from '../residual/fallback.js';
import { BOXED, type BitsOperand } from '../residual/term.js';
import type { Cell, Specialiser } from '../specialise/context.js';
import { known } from '../specialise/paths.js';
import { MONITOR_WIDTH, RegisterCell, type Cells } from './cells.js';
import { freeBits } from './core.js';

/** Where the next instruction is. It is apart from PC, which reads as this instruction's address until a branch. */
export const NEXT: Cell = { name: 'the next address' };

/** Whether AArch32's D registers have been held for `Din` to read. */
export const HELD: Cell = { name: 'whether D is held' };

export interface Setting {
  readonly s: Specialiser;
  readonly cells: Cells;
  /** The state at the time of compiling. Only what an assumption covers may be taken from it. */
  readonly state: State;
  readonly opcode: number;
  /** The state now, as the compiled code runs. */
  readonly live: () => State;
}

type Rule = (setting: Setting, ...operands: never[]) => Symbolic | void;

/** They have no effect, and read only what compiled code never changes. */
export const STEADY_PRIMITIVES: ReadonlySet<string> = new Set([
  'CurrentVL', 'CurrentSVL', 'CurrentNSVL', 'read system register', 'read control', 'read tag',
  'IsGuardedPage', 'IsTaggedPage', 'IsPlainMemory', 'IsBacked',
  'ConstrainUnpredictable', 'ConstrainUnpredictableBool', 'ChosenAmount',
]); // prettier-ignore

/** These end the instruction. The printed code shows the call. */
export const ENDING_PRIMITIVES: ReadonlySet<string> = new Set([
  'Undefined',
  'Unpredictable',
  'RaiseTrap',
  'RaiseFault',
  'NotModelled',
]);

export function widthOfSlot(slot: number, { currentVL, svl }: State): number {
  if (slot < SLOT.z || slot >= SLOT.system) return 64;
  if (slot <= SLOT.ffr) return slot < SLOT.p ? currentVL : currentVL / 8;
  return slot === SLOT.zt0 ? 512 : svl;
}

interface Bank {
  readonly first: number;
  readonly count: (state: State) => number;
  /** Whether it can be reached at this width. */
  readonly takes: (width: number, whole: number) => boolean;
}

const exactly = (width: number, whole: number): boolean => width === whole;
const upTo = (most: number) => (width: number) => width >= 8 && width <= most && (width & (width - 1)) === 0;

const BANKS: Record<string, Bank> = {
  X: { first: SLOT.x, count: () => 31, takes: upTo(64) },
  SP: { first: SLOT.sp, count: () => 0, takes: upTo(64) },
  V: { first: SLOT.z, count: () => 32, takes: upTo(128) },
  Z: { first: SLOT.z, count: () => 32, takes: exactly },
  P: { first: SLOT.p, count: () => 16, takes: exactly },
  FFR: { first: SLOT.ffr, count: () => 0, takes: exactly },
  ZA: { first: SLOT.zaRow, count: ({ svl }) => svl / 8, takes: exactly },
  ZT0: { first: SLOT.zt0, count: () => 0, takes: exactly },
};

/** Undefined for the zero register. A bank with a count of 0 is one register, and takes no number. */
function registerIn(
  { s, cells, state }: Setting,
  name: string,
  given: Symbolic | undefined,
  width: number,
): [Cell, number] | undefined {
  const { first, count, takes } = BANKS[name];
  const n = given === undefined ? 0 : known(s, given, "a register's number");
  const whole = widthOfSlot(first, state);
  if (!takes(width, whole)) throw new Fallback(`${name} at a width that it does not have`);
  if (name === 'X' && n === 31) return undefined;
  if (n < 0 || n >= Math.max(count(state), 1)) throw new Fallback('a register that does not exist');
  return [cells.register(first + n, given === undefined ? name : `${name === 'V' ? 'Z' : name}${n}`), whole];
}

function bankRules(name: string): [string, Rule][] {
  const read = (setting: Setting, ...operands: Symbolic[]): Symbolic => {
    const isNumbered = BANKS[name].count(setting.state) > 0;
    const width = operands[isNumbered ? 1 : 0] as number;
    const register = registerIn(setting, name, isNumbered ? operands[0] : undefined, width);
    return register ? slice(setting.s.read(register[0]) as BitsOperand, 0, width) : bits.zeros(width);
  };
  const write = (setting: Setting, ...operands: Symbolic[]): void => {
    const isNumbered = BANKS[name].count(setting.state) > 0;
    const value = operands[isNumbered ? 1 : 0] as BitsOperand;
    const register = registerIn(setting, name, isNumbered ? operands[0] : undefined, value.width);
    if (register) setting.s.path.written.set(register[0], zeroExtend(value, register[1]));
  };
  return [
    [`read ${name}`, read],
    [`write ${name}`, write],
  ];
}

function accessible(s: Specialiser, width: number): number {
  s.cost += ACCESS_COST + width / 8;
  // An access is one term, but becomes several once it is narrowed.
  s.code.size += 4;
  if (width <= 0 || width % 8 !== 0 || width % 32 === 24 || width > 2048)
    throw new Fallback('an access of an unusual size');
  return width;
}

/** Of the system registers, only FPSR changes in the ordinary course of a program. */
export function statusRegister({ cells }: Pick<Setting, 'cells'>): Cell {
  return cells.register(SLOT.system + SYSTEM_REGISTERS.indexOf('fpsr'), 'FPSR');
}

function mark(s: Specialiser, address: BitsOperand, size: Symbolic): BitsOperand {
  return join(address, bits.fromInt(32, known(s, size, 'a size')));
}

const translators = new WeakMap<Setting['live'], Record<string, (page: number) => number>>();

/** A miss is left to the tree-walker, which runs Arm's translation and fills the TLB. */
function cachedTranslation(
  { s, live }: Setting,
  address: BitsOperand,
  bytes: number,
  use: 'read' | 'write',
): Symbolic {
  const { code } = s;
  if (!translators.has(live))
    translators.set(live, {
      read: (page) => live().tlb!.lookup(page, 'read'),
      write: (page) => live().tlb!.lookup(page, 'write'),
    });
  const offset = slice(address, 0, 12);
  code.guard(integers.less(code, unsigned(code, offset), 0x1001 - known(s, bytes, 'a size')));
  const page = callRuntime(
    code,
    translators.get(live)![use],
    'CachedPage',
    [unsigned(code, slice(address, 12, 52))],
    within(-1n, (1n << 52n) - 1n),
    false,
  );
  code.guard(integers.less(code, -1, page));
  return [true, join(offset, ofInteger(code, page, 52))];
}

export const PRIMITIVE_RULES: Record<string, Rule | undefined> = {
  ...Object.fromEntries(Object.keys(BANKS).flatMap(bankRules)),
  'read PC': ({ s, cells }) => s.read(cells.pc),
  'write PC': ({ s, cells }, target: BitsOperand) =>
    void s.path.written.set(cells.pc, target).set(NEXT, target),
  'read PSTATE': ({ s, cells }) => s.read(cells.pstate),
  'write PSTATE': ({ s, cells, state }, value: BitsOperand) => {
    const held = bits.fromInt(PSTATE_WIDTH, ~freeBits(state.isa, !!state.controls));
    const [before, after] = [s.read(cells.pstate) as BitsOperand, value].map((each) => masked(each, held));
    s.code.guard(equal(s.code, before, after));
    s.path.written.set(cells.pstate, value);
  },
  'write system register': (setting, name: string, value: BitsOperand) => {
    if (name !== 'fpsr') throw new Fallback(`a write of ${name}`);
    setting.s.path.written.set(statusRegister(setting), value);
  },
  ThisInstr: ({ opcode }) => new Bits(32, opcode),
  'read memory': ({ s }, address: BitsOperand, _: unknown, width: number) =>
    vectorOf(s.code.effect('load', [address], bitsSort(accessible(s, width)), s.code.fallback)),
  'write memory': ({ s }, address: BitsOperand, _: unknown, value: BitsOperand) => {
    accessible(s, value.width);
    s.code.effect('store', [address, value], BOXED, s.code.fallback);
  },
  CachedTranslation: cachedTranslation,
  MarkExclusive: ({ s, cells }, address: BitsOperand, size: Symbolic) =>
    void s.path.written.set(cells.monitor, mark(s, address, size)),
  IsMarkedExclusive: ({ s, cells }, address: BitsOperand, size: Symbolic) =>
    equal(s.code, s.read(cells.monitor) as BitsOperand, mark(s, address, size)),
  ClearExclusive: ({ s, cells }) => void s.path.written.set(cells.monitor, bits.zeros(MONITOR_WIDTH)),
  // Until an instruction writes a D register, what it holds is the register as the instruction found it.
  'hold V': ({ s }) => {
    const isVector = (cell: Cell): boolean =>
      cell instanceof RegisterCell && cell.slot >= SLOT.z && cell.slot < SLOT.p;
    if ([...s.path.written.keys()].some(isVector)) throw new Fallback('a late copy of the D registers');
    s.path.written.set(HELD, true);
  },
  'read held V': ({ s, cells }, given: Symbolic) => {
    const n = known(s, given, "a register's number");
    if (s.read(HELD) !== true || n < 0 || n >= 32) throw new Fallback('a D register that is not held');
    return slice(s.outside.initial(cells.register(SLOT.z + n, `Z${n}`)) as BitsOperand, 0, 64);
  },
  EndOfInstruction: () => {
    throw new EarlyEnd('the end of the instruction', 'EndOfInstruction();');
  },
  See: (_, name: string) => {
    throw new Redirection(name);
  },
};
