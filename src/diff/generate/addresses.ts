/** Aims an instruction's accesses, and fills the memory at and around them. */
import { lanesOf } from '../../cases/display.js';
import { Memory } from '../../runtime/memory.js';
import type { MemoryAccess } from '../../runtime/processor.js';
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { MemoryWindow } from '../traits.js';
import { edgeInteger, fromLanes } from './numbers.js';
import type { Random } from './random.js';

export interface Span {
  readonly address: bigint;
  readonly size: number;
}

const MARGIN = 32;
const PAGE = 4096n;
export const USUAL_WINDOW: MemoryWindow = { start: 0x1000_0000n, size: 0x1_0000n };
const ANYWHERE = [
  'aligned',
  'aligned',
  'aligned',
  'unaligned',
  'page',
  'wrap',
  'wrap',
  '4 GiB',
  'high',
  'as drawn',
] as const;
const IN_WINDOW = ['aligned', 'aligned', 'aligned', 'unaligned', 'page'] as const;

const wrapped = (address: bigint): bigint => BigInt.asUintN(64, address);

/** Accesses in a row become one span. */
export function spansOf(accesses: readonly Span[]): Span[] {
  const spans: Span[] = [];
  let end: bigint | undefined;
  for (const { address, size } of accesses) {
    const last = address === end ? spans.pop() : undefined;
    spans.push(last ? { address: last.address, size: last.size + size } : { address, size });
    end = wrapped(address + BigInt(size));
  }
  return spans;
}

/** How far to move the spans so that they lie somewhere of interest. */
export function displacement(
  random: Random,
  spans: readonly Span[],
  unit: number,
  declared?: MemoryWindow,
): bigint {
  const origin = spans[0].address;
  const offsets = spans.flatMap(({ address, size }) =>
    [address, address + BigInt(size)].map((at) => Number(BigInt.asIntN(64, at - origin))),
  );
  const { start, size } = declared ?? USUAL_WINDOW;
  const [low, high] = [Math.min(...offsets), Math.max(...offsets)];
  const room = Math.min(Number(size), 2 ** 30) - (high - low) - 4 * MARGIN;
  const inside = start + BigInt(room > 0 ? 2 * MARGIN - low + random.below(room) : 0);
  const partway = 1 + random.below(spans[0].size - 1);
  const straddling = (boundary: bigint): bigint =>
    boundary - BigInt(random.chance(0.5) ? partway : Math.ceil(partway / unit) * unit);
  const target = {
    aligned: () => inside & -16n,
    unaligned: () => inside,
    page: () => straddling(size > 2n * PAGE ? ((start + size / 2n) / PAGE) * PAGE : inside),
    wrap: () => straddling(0n),
    '4 GiB': () => straddling(1n << 32n),
    high: () => random.bits(64) & -16n,
    'as drawn': () => origin,
  }[random.deal('place', declared ? IN_WINDOW : ANYWHERE)]();
  return target - origin;
}

/** Adds to a base, and gives what was added once SP's alignment, or PC's, has had its say. */
export function moveBase(
  state: State,
  base: Register,
  by: bigint,
  laneSize: number,
  spOffset: bigint,
): bigint {
  const old = base.get(state);
  if (base.bank === 'vector') {
    const lanes = lanesOf(old, state.currentVL, laneSize);
    base.set(
      state,
      fromLanes(state.currentVL, laneSize, (i) => lanes[i] + by),
    );
    return by;
  }
  const moved = old + by;
  base.set(
    state,
    BigInt.asUintN(
      base.width(state),
      base.name === 'sp' ? (moved & -16n) + spOffset : base.name === 'pc' ? moved & -4n : moved,
    ),
  );
  return base.get(state) - old;
}

/** No byte is zero, so that a store of zero shows, and so does a load from the wrong place. */
export function fillMemory(
  random: Random,
  state: State,
  spans: readonly Span[],
  window?: MemoryWindow,
): void {
  const margin = spans.length > 8 ? 4 : MARGIN;
  for (const { address, size } of spans) {
    let [from, to] = [address - BigInt(margin), address + BigInt(size + margin)];
    if (window && from < window.start) from = window.start;
    if (window && to > window.start + window.size) to = window.start + window.size;
    if (from < to)
      state.memory.writeBytes(
        wrapped(from),
        random.bytes(Number(to - from)).map((byte) => byte || 0xa5),
      );
  }
}

/** Puts edge values where the instruction reads, or its own operands, which a compare-and-swap must find. */
export function plantValues(
  random: Random,
  state: State,
  reads: readonly Span[],
  operands: readonly bigint[],
): void {
  const style = random.deal('memory', ['random', 'random', 'edge', 'operand']);
  if (style === 'random' || (style === 'operand' && (operands.length === 0 || reads.length > 2))) return;
  for (const { address, size } of reads) {
    const first = random.chance(0.5) ? 0 : random.below(operands.length);
    const laneSize = Math.min(64, size === 8 && random.chance(0.25) ? 32 : 8 * size);
    const lane = (i: number): bigint =>
      style === 'edge' ? edgeInteger(random, laneSize) : operands[(first + i) % operands.length];
    state.memory.write(address, size, fromLanes(8 * size, laneSize, lane));
  }
}

/** Changes each byte that a store would leave as it was. It is for instructions that read no memory. */
export function exposeStores(before: State, after: State, stores: readonly MemoryAccess[]): void {
  for (const { address, size } of spansOf(stores)) {
    const stored = after.memory.readBytes(address, size);
    const old = before.memory.readBytes(address, size);
    before.memory.writeBytes(
      address,
      old.map((byte, i) => (byte === stored[i] ? (byte % 255) + 1 : byte)),
    );
  }
}

/** Bytes that were put beyond the last address of AArch32 go on from its first. */
export function wrapMemory(state: State): void {
  if (state.isa === 'a64') return;
  const runs = state.memory.changesFrom(new Memory());
  if (runs.every(({ address, bytes }) => address + BigInt(bytes.length) <= 1n << 32n)) return;
  state.memory = new Memory();
  for (const { address, bytes } of runs)
    bytes.forEach((byte, i) => state.memory.write(BigInt.asUintN(32, address + BigInt(i)), 1, byte));
}

export function overlaps(a: Span, b: Span): boolean {
  return wrapped(a.address - b.address) < BigInt(b.size) || wrapped(b.address - a.address) < BigInt(a.size);
}

export function isInside({ address, size }: Span, window: MemoryWindow): boolean {
  return address >= window.start && address + BigInt(size) <= window.start + window.size;
}
