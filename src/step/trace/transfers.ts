/**
 * Which lanes each memory access comes from or goes to. The text does not say so in any one way,
 * so this is found by experiment: the instruction runs again with its data replaced by labels.
 */
import { littleEndianBytes, littleEndianValue } from '../../host/bytes.js';
import type { MemoryAccess } from '../../runtime/processor.js';
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Subject } from '../engine/subject.js';

export interface RegisterByte {
  readonly register: Register;
  readonly offset: number;
}

interface Run {
  readonly accesses: MemoryAccess[];
  readonly after: State;
}

/** Three bytes spell out a source's number. The last two are checks, which data that was computed on will fail. */
const LABELS: ((source: number) => number)[] = [
  (source) => source & 0xff,
  (source) => (source >> 8) & 0xff,
  (source) => source >> 16,
  (source) => Math.imul(source + 1, 0x9e3779b1) >>> 24,
  (source) => Math.imul(source + 7, 0x85ebca6b) >>> 24,
];

function bytesOf(value: bigint | number, size: number): number[] {
  return [...littleEndianBytes(value, size)];
}

function run(subject: Subject, label: (state: State) => void): Run {
  const after = subject.start.clone();
  label(after);
  return { after, accesses: subject.machine.execute(after, subject.target!).accesses };
}

/** For each byte that `collect` gives, the number of the source that it is a copy of. */
function trail(
  subject: Subject,
  sources: number,
  plant: (state: State, label: (source: number) => number) => void,
  collect: (run: Run) => number[],
): (number | undefined)[] {
  const seen = LABELS.map((label) => collect(run(subject, (state) => plant(state, label))));
  if (seen.some(({ length }) => length !== seen[0].length)) return [];
  return seen[0].map((_, i) => {
    const source = seen[0][i] | (seen[1][i] << 8) | (seen[2][i] << 16);
    return source < sources && LABELS.every((label, k) => label(source) === seen[k][i]) ? source : undefined;
  });
}

function registerBytes(registers: readonly Register[], state: State): RegisterByte[] {
  return registers.flatMap((register) =>
    Array.from({ length: register.width(state) / 8 }, (_, offset) => ({ register, offset })),
  );
}

function addressesOf({ address, size }: MemoryAccess): bigint[] {
  return Array.from({ length: size }, (_, i) => BigInt.asUintN(64, address + BigInt(i)));
}

function storedFrom(subject: Subject, stores: MemoryAccess[], read: readonly Register[]): RegisterByte[][] {
  const sources = registerBytes(read, subject.start);
  const plant = (state: State, label: (source: number) => number): void => {
    let source = 0;
    for (const register of read) {
      const bytes = Uint8Array.from({ length: register.width(state) / 8 }, () => label(source++));
      register.set(state, littleEndianValue(bytes));
    }
  };
  const found = trail(subject, sources.length, plant, ({ accesses }) =>
    accesses.flatMap(({ kind, value, size }) => (kind === 'write' ? bytesOf(value, size) : [])),
  );
  if (found.length !== stores.reduce((sum, { size }) => sum + size, 0)) return [];
  return stores.map(({ size }) =>
    found.splice(0, size).flatMap((source) => (source === undefined ? [] : [sources[source]])),
  );
}

function loadedTo(
  subject: Subject,
  loads: MemoryAccess[],
  written: readonly Register[],
  end: State,
): RegisterByte[][] {
  const addresses = [...new Set(loads.flatMap(addressesOf))];
  const found = trail(
    subject,
    addresses.length,
    (state, label) => addresses.forEach((address, source) => state.memory.write(address, 1, label(source))),
    ({ after }) => written.flatMap((register) => bytesOf(register.get(after), register.width(end) / 8)),
  );
  const sinks = new Map<bigint, RegisterByte[]>(addresses.map((address) => [address, []]));
  registerBytes(written, end).forEach(
    (sink, i) => found[i] !== undefined && sinks.get(addresses[found[i]])!.push(sink),
  );
  const left = new Map<bigint, number>();
  for (const address of loads.flatMap(addressesOf)) left.set(address, (left.get(address) ?? 0) + 1);
  // A gather may load a byte for several lanes, which labels cannot tell apart. They are shared out in order.
  const take = (address: bigint): RegisterByte[] => {
    const [bytes, count] = [sinks.get(address)!, left.get(address)!];
    left.set(address, count - 1);
    return bytes.splice(0, Math.ceil(bytes.length / count));
  };
  return loads.map((load) => addressesOf(load).flatMap(take));
}

export interface Usage {
  readonly accesses: MemoryAccess[];
  /** Vector and tile registers only. */
  readonly read: readonly Register[];
  readonly written: readonly Register[];
  readonly end: State;
}

export function findTransfers(
  subject: Subject,
  { accesses, read, written, end }: Usage,
): Map<MemoryAccess, RegisterByte[]> {
  const [loads, stores] = ['read', 'write'].map((kind) => accesses.filter((access) => access.kind === kind));
  const from = stores.length > 0 && read.length > 0 ? storedFrom(subject, stores, read) : [];
  const to = loads.length > 0 && written.length > 0 ? loadedTo(subject, loads, written, end) : [];
  return new Map([
    ...from.map((bytes, i) => [stores[i], bytes] as const),
    ...to.map((bytes, i) => [loads[i], bytes] as const),
  ]);
}
