/** The primitives through which the platform's ASL reaches the state. */
import { Bits, fromInt, validWidth } from './bits.js';
import { fail, Failure, type FailureKind } from './failure.js';
import { big, brief, type Int } from './integer.js';
import { spend } from './limits.js';
import { primitives, type Primitive } from './primitive.js';
import { PSTATE_REGISTERS, STORED_AARCH32_REGISTERS, STORED_REGISTERS, type Register } from './registers.js';
import { PSTATE_WIDTH, PSTATE_BIT, SLOT, State, SYSTEM_REGISTERS } from './state.js';
import type { RecordShape, RecordValue } from './value.js';

export interface MemoryAccess {
  readonly kind: 'read' | 'write';
  readonly address: bigint;
  /** In bytes. */
  readonly size: number;
  readonly value: number | bigint;
  readonly nontemporal: boolean;
  readonly tagchecked: boolean;
}

/** Told of each use of the state, a write once it is done, whether or not it changed a value. */
export interface StateWatcher {
  register?(kind: 'read' | 'write', register: Register): void;
  memory?(access: MemoryAccess): void;
}

const MODELLED_PSTATE = Object.values(PSTATE_BIT).reduce<number>((mask, bit) => mask | (1 << bit), 0b1111);
export const ACCESS_COST = 20;

/** The instruction in progress. */
export class Processor {
  state = new State();
  opcode = 0;
  branched = false;
  accesses: MemoryAccess[] = [];
  watcher: StateWatcher | undefined;
  private descriptorShape: RecordShape | undefined;
  private nontemporalField = -1;
  private tagcheckedField = -1;

  read(slot: number, width: number): Bits {
    this.watcher?.register?.('read', this.registerIn(slot));
    return fromInt(width, this.state.values[slot]);
  }

  write(slot: number, value: Bits): void {
    this.state.values[slot] = big(value.value);
    this.watcher?.register?.('write', this.registerIn(slot));
  }

  private registerIn(slot: number): Register {
    return (this.state.isa === 'a64' ? STORED_REGISTERS : STORED_AARCH32_REGISTERS)[slot];
  }

  log(kind: MemoryAccess['kind'], address: Bits, value: Bits, { shape, fields }: RecordValue): void {
    if (shape !== this.descriptorShape) {
      this.descriptorShape = shape;
      this.nontemporalField = shape.fieldNames.indexOf('nontemporal');
      this.tagcheckedField = shape.fieldNames.indexOf('tagchecked');
    }
    const access: MemoryAccess = {
      kind,
      address: address.value as bigint,
      size: value.width / 8,
      value: value.value,
      nontemporal: fields[this.nontemporalField] === true,
      tagchecked: fields[this.tagcheckedField] === true,
    };
    spend(ACCESS_COST + access.size);
    this.accesses.push(access);
    this.watcher?.memory?.(access);
  }
}

function numbered(bank: string, n: Int, count: number): number {
  return n >= 0 && n < count ? (n as number) : fail(`there is no ${bank} ${brief(n)}`);
}

function sized(what: string, width: Int, valid: boolean): number {
  return valid ? (width as number) : fail(`${what} cannot be accessed as bits(${brief(width)})`);
}

function byteCount(width: Int): number {
  return sized('memory', width, validWidth(width) % 8 === 0 && width > 0) / 8;
}

function systemSlot(name: string): number {
  const index = SYSTEM_REGISTERS.indexOf(name);
  return index >= 0 ? SLOT.system + index : fail(`there is no register '${name}'`);
}

function raise(kind: FailureKind): (message: string, advice?: string) => never {
  return (message, advice) => {
    throw new Failure(kind, message ?? '', advice || undefined);
  };
}

export function processorPrimitives(cpu: Processor): [string, Primitive][] {
  const scalar = (width: Int): number =>
    sized('a general register', width, width === 64 || width === 32 || width === 16 || width === 8);
  const simd = (width: Int): number =>
    sized('V', width, width === 128 || width === 64 || width === 32 || width === 16 || width === 8);
  const vector = (width: Int): number => sized('Z', width, width === cpu.state.currentVL);
  const predicate = (width: Int): number => sized('a predicate', width, width === cpu.state.currentVL / 8);
  const row = (width: Int): number => sized('a row of ZA', width, width === cpu.state.svl);
  const table = (width: Int): number => sized('ZT0', width, width === 512);
  const rowSlot = (n: Int): number => SLOT.zaRow + numbered('row of ZA', n, cpu.state.svl / 8);
  const write = (slot: number, value: Bits, check: (width: Int) => number): void => {
    check(value.width);
    cpu.write(slot, value);
  };

  return primitives(false, {
    'read X': (n: Int, width: Int) =>
      n === 31 ? fromInt(scalar(width), 0) : cpu.read(numbered('register X', n, 31), scalar(width)),
    'write X': (n: Int, value: Bits) =>
      n === 31 ? undefined : write(numbered('register X', n, 31), value, scalar),
    'read SP': (width: Int) => cpu.read(SLOT.sp, scalar(width)),
    'write SP': (value: Bits) => write(SLOT.sp, value, scalar),
    'read PC': () => cpu.read(SLOT.pc, 64),
    'write PC': (value: Bits) => {
      cpu.branched = true;
      cpu.write(SLOT.pc, value);
    },
    'read V': (n: Int, width: Int) => cpu.read(SLOT.z + numbered('register V', n, 32), simd(width)),
    'write V': (n: Int, value: Bits) => write(SLOT.z + numbered('register V', n, 32), value, simd),
    'read Z': (n: Int, width: Int) => cpu.read(SLOT.z + numbered('register Z', n, 32), vector(width)),
    'write Z': (n: Int, value: Bits) => write(SLOT.z + numbered('register Z', n, 32), value, vector),
    'read P': (n: Int, width: Int) => cpu.read(SLOT.p + numbered('register P', n, 16), predicate(width)),
    'write P': (n: Int, value: Bits) => write(SLOT.p + numbered('register P', n, 16), value, predicate),
    'read FFR': (width: Int) => cpu.read(SLOT.ffr, predicate(width)),
    'write FFR': (value: Bits) => write(SLOT.ffr, value, predicate),
    'read ZA': (n: Int, width: Int) => cpu.read(rowSlot(n), row(width)),
    'write ZA': (n: Int, value: Bits) => write(rowSlot(n), value, row),
    'read ZT0': (width: Int) => cpu.read(SLOT.zt0, table(width)),
    'write ZT0': (value: Bits) => write(SLOT.zt0, value, table),
    'read system register': (name: string) => cpu.read(systemSlot(name), 64),
    'write system register': (name: string, value: Bits) => cpu.write(systemSlot(name), value),
    'read PSTATE': () => new Bits(PSTATE_WIDTH, cpu.state.pstate),
    'write PSTATE': ({ value }: Bits) => {
      const { state, watcher } = cpu;
      const before = watcher && PSTATE_REGISTERS.map((register) => register.get(state));
      const flipped = state.pstate ^ (value as number);
      if (flipped & ~MODELLED_PSTATE)
        raise('unsupported')(
          'a change to PSTATE other than to NZCV, SM, ZA, DIT, SSBS or TCO is not modelled',
        );
      state.pstate = value as number;
      if (flipped & (1 << PSTATE_BIT.sm)) state.fitVectors();
      if (!before) return;
      // A write that changes no mode was a write of the flags, even if to the values that they had.
      const changed = PSTATE_REGISTERS.filter((register, i) => register.get(state) !== before[i]);
      for (const register of changed.length > 0 ? changed : PSTATE_REGISTERS.slice(-1))
        watcher.register?.('write', register);
    },

    CurrentVL: () => cpu.state.currentVL,
    CurrentSVL: () => cpu.state.svl,
    CurrentNSVL: () => cpu.state.vl,
    ThisInstr: () => new Bits(32, cpu.opcode),

    'read memory': (address: Bits, descriptor: RecordValue, width: Int) => {
      const value = new Bits(
        width as number,
        cpu.state.memory.load(address.value as bigint, byteCount(width)),
      );
      cpu.log('read', address, value, descriptor);
      return value;
    },
    'write memory': (address: Bits, descriptor: RecordValue, value: Bits) => {
      cpu.state.memory.store(address.value as bigint, byteCount(value.width), value.value);
      cpu.log('write', address, value, descriptor);
    },
    MarkExclusive: (address: Bits, size: Int) =>
      void (cpu.state.exclusive = { address: address.value as bigint, size: Number(size) }),
    IsMarkedExclusive: (address: Bits, size: Int) =>
      cpu.state.exclusive?.address === address.value && cpu.state.exclusive.size === size,
    ClearExclusive: () => void (cpu.state.exclusive = undefined),

    Undefined: raise('undefined'),
    See: raise('see'),
    EndOfInstruction: raise('end'),
    RaiseTrap: raise('trap'),
    RaiseFault: raise('fault'),
    Unanswered: (name: string) =>
      raise('unsupported')(
        `${name} is IMPLEMENTATION DEFINED, and Arm's body for it is only a placeholder`,
        'define it in an --include file',
      ),
    NotModelled: (what: string) => raise('unsupported')(`${what} is not modelled`),
  });
}
