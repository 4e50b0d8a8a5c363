/** The primitives of the machines `linux` and `system`: controls, tags, the TLB and what the bus knows. */
import { Bits, fromInt } from './bits.js';
import type { MemoryUse } from './bus.js';
import { controlRegister, PRIVILEGED_PSTATE, setPstate } from './control-registers.js';
import type { Int } from './integer.js';
import { primitives, type Primitive } from './primitive.js';
import type { Processor } from './processor.js';
import type { Register } from './register.js';
import { PSTATE_REGISTERS, STORED_REGISTERS } from './registers.js';
import { SLOT } from './state.js';
import { readTag, writeTags } from './tags.js';

const WATCHED_PSTATE = [...PRIVILEGED_PSTATE, ...PSTATE_REGISTERS];
const FLAGS = PSTATE_REGISTERS.slice(-1);

function pageOf({ value }: Bits): number {
  return Number((value as bigint) >> 12n);
}

/** SplitMix64, so that a run can be repeated. */
function randomNumber(index: number): bigint {
  let z = BigInt.asUintN(64, BigInt(index) * 0x9e37_79b9_7f4a_7c15n);
  z = BigInt.asUintN(64, (z ^ (z >> 30n)) * 0xbf58_476d_1ce4_e5b9n);
  z = BigInt.asUintN(64, (z ^ (z >> 27n)) * 0x94d0_49bb_1331_11ebn);
  return z ^ (z >> 31n);
}

export function controlPrimitives(cpu: Processor): [string, Primitive][] {
  const named = (name: string): Register => controlRegister(cpu.state.controls!.control(name));
  const allows = (address: Bits, use: MemoryUse): boolean =>
    cpu.state.memory.bus?.allows(pageOf(address), use) ?? true;

  return primitives(false, {
    'read control': (name: string, width: Int) => {
      const register = named(name);
      cpu.watcher?.register?.('read', register);
      return fromInt(width as number, register.get(cpu.state));
    },
    'write control': (name: string, { value }: Bits) => {
      const register = named(name);
      register.set(cpu.state, BigInt(value));
      cpu.watcher?.register?.('write', register);
    },
    'write PSTATE': ({ value }: Bits) => {
      const { state, watcher } = cpu;
      if (!watcher) return setPstate(state, value as number);
      const watched = [STORED_REGISTERS[SLOT.sp], ...WATCHED_PSTATE];
      const before = watched.map((register) => register.get(state));
      setPstate(state, value as number);
      // A write that changes nothing is taken for one of the flags, to the values that they had.
      const changed = watched.filter((register, i) => register.get(state) !== before[i]);
      for (const register of changed.length > 0 ? changed : FLAGS) watcher.register?.('write', register);
    },

    'read tag': (address: Bits) => new Bits(4, readTag(cpu.state.tags!, address.value as bigint)),
    'write tag': (address: Bits, tag: Bits) =>
      writeTags(cpu.state.tags!, address.value as bigint, Uint8Array.of(tag.value as number)),

    IsGuardedPage: (address: Bits) => {
      const { tlb, memory } = cpu.state;
      return tlb ? tlb.isGuarded(pageOf(address)) : (memory.bus?.isGuarded?.(pageOf(address)) ?? false);
    },
    SetGuardedPage: (address: Bits, guarded: boolean) => cpu.state.tlb!.setGuarded(pageOf(address), guarded),
    IsTaggedPage: (address: Bits) => {
      const { bus } = cpu.state.memory;
      return !bus || (bus.isTagged?.(pageOf(address)) ?? false);
    },
    IsPlainMemory: allows,
    IsBacked: (address: Bits, use: MemoryUse) =>
      allows(address, use) || (cpu.state.memory.bus!.answers?.(address.value as bigint) ?? true),
    Probe: (address: Bits, use: MemoryUse) => {
      const { memory } = cpu.state;
      const at = address.value as bigint;
      if (allows(address, use)) return;
      if (use === 'write') memory.store(at, 1, memory.read(at, 1));
      else memory.load(at, 1);
    },

    CachedTranslation: (address: Bits, bytes: Int, use: MemoryUse) => {
      const offset = Number((address.value as bigint) & 0xfffn);
      const page = offset + (bytes as number) > 0x1000 ? -1 : cpu.state.tlb!.lookup(pageOf(address), use);
      return [page >= 0, new Bits(64, page < 0 ? 0n : (BigInt(page) << 12n) | BigInt(offset))];
    },
    CacheTranslation: (address: Bits, use: MemoryUse, physical: Bits) =>
      cpu.state.tlb!.fill(pageOf(address), use, pageOf(physical)),
    BeginTableWalk: () => {},
    EmptyTLB: () => cpu.state.tlb!.flush(),

    SetThisInstr: ({ value }: Bits) => void (cpu.opcode = value as number),
    InstructionsRetired: () => cpu.state.retired,
    RandomNumber: () => new Bits(64, randomNumber(++cpu.state.controls!.draws)),
  });
}
