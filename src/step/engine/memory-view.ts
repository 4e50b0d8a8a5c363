/** Memory at the addresses that the program uses, looked at with no effect on any device. */
import { untagged } from '../../cases/system-state.js';
import type { Machine } from '../../machine/machine.js';
import { physicalAddress } from '../../machine/system/translate.js';
import { AslError } from '../../parser/diagnostic.js';
import { opcodeAt } from '../../runtime/isa.js';
import type { State } from '../../runtime/state.js';
import type { Rig } from './rig.js';

interface Viewer {
  readonly rig: Rig;
  readonly machine: Machine;
}

function unreadable(address: bigint, why: string): AslError {
  return new AslError('input', `cannot read memory at 0x${address.toString(16)}: ${why}`);
}

/** Where an address leads in `state.memory`. Only `system` translates. */
export function locate({ rig, machine }: Viewer, state: State, address: bigint): bigint {
  if (machine.platform.name !== 'system') return untagged(state, address);
  const physical = rig.untracked(() => physicalAddress(machine, state.clone(), address));
  if (physical === undefined) throw unreadable(address, 'it has no translation');
  return physical;
}

/** Reads one value after another, and translates each page once. */
export function memoryReader(
  viewer: Viewer,
  state: State,
  isPhysical = false,
): (address: bigint, size: number) => bigint {
  const pages = new Map<bigint, bigint>();
  const byteAt = (address: bigint): bigint => {
    const page = address & ~0xfffn;
    if (!pages.has(page)) pages.set(page, isPhysical ? page : locate(viewer, state, address) & ~0xfffn);
    const place = pages.get(page)!;
    const { bus } = state.memory;
    if (bus && !bus.allows(Number(place >> 12n), 'read') && !bus.allows(Number(place >> 12n), 'fetch'))
      throw unreadable(
        address,
        bus.answers?.(place) ? 'a device is there' : 'nothing readable is mapped there',
      );
    return BigInt(state.memory.read(place | (address & 0xfffn), 1));
  };
  return (address, size) => {
    let value = 0n;
    for (let i = 0n; i < size; i++) value |= byteAt(BigInt.asUintN(64, address + i)) << (8n * i);
    return value;
  };
}

export function readMemory(viewer: Viewer, state: State, address: bigint, size: number): bigint {
  return memoryReader(viewer, state)(address, size);
}

/** Undefined if it cannot be read. */
export function opcodeIn(viewer: Viewer, state: State, address: bigint, isa = state.isa): number | undefined {
  const read = memoryReader(viewer, state);
  try {
    return opcodeAt(isa, (offset, size) => Number(read(address + BigInt(offset), size)));
  } catch (error) {
    if (error instanceof AslError) return undefined;
    throw error;
  }
}
