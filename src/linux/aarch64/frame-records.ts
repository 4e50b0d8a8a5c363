/** The tagged records of a signal frame, which hold what is not a general register. */
import { concatBytes, littleEndianBytes, littleEndianValue } from '../../host/bytes.js';
import { failWith } from '../../host/guest/world.js';
import type { State } from '../../runtime/state.js';
import type { Kernel } from '../kernel.js';
import { packed } from '../user-memory.js';
import { get, P_NAMES, set, switchZaOff, Z_NAMES, zaRowNames } from './registers.js';

const MAGIC = {
  FPSIMD: 0x4650_8001,
  ESR: 0x4553_5201,
  EXTRA: 0x4558_5401,
  SVE: 0x5356_4501,
  ZA: 0x5436_6345,
  TPIDR2: 0x5450_4902,
  ZT: 0x5a54_4e01,
  FPMR: 0x4650_4d52,
};
const RESERVED_SIZE = 4096;
const EXTRA_SIZE = 32;
const END_SIZE = 16;
const LARGEST_RECORD = 1 << 17;

/** A register's name, and the bytes that it takes. */
type Slots = readonly (readonly [string, number])[];

const each = (names: readonly string[], size: number): Slots => names.map((name) => [name, size]);
const FPSIMD_SLOTS: Slots = [...each(['fpsr', 'fpcr'], 4), ...each(Z_NAMES, 16)];
const sveSlots = ({ currentVL }: State): Slots => [
  ...each(Z_NAMES, currentVL / 8),
  ...each(P_NAMES, currentVL / 64),
];
const zaSlots = (state: State): Slots => each(zaRowNames(state), state.svl / 8);

function saved(state: State, slots: Slots): Uint8Array[] {
  return slots.map(([name, size]) => littleEndianBytes(BigInt.asUintN(8 * size, get(state, name)), size));
}

function restore(state: State, slots: Slots, bytes: Uint8Array): void {
  let at = 0;
  for (const [name, size] of slots) set(state, name, littleEndianValue(bytes.subarray(at, (at += size))));
  if (at > bytes.length) failWith('EINVAL');
}

function record(magic: number, ...parts: Uint8Array[]): Uint8Array {
  const body = concatBytes(parts);
  const size = (8 + body.length + 15) & ~15;
  const bytes = packed(size, [
    [0, 4, magic],
    [4, 4, size],
  ]);
  bytes.set(body, 8);
  return bytes;
}

const halves = (first: number, second = 0): Uint8Array =>
  packed(8, [
    [0, 2, first],
    [2, 2, second],
  ]);

export function savedRecords(
  { state, machine: { hasFeature } }: Kernel,
  syndrome: bigint | undefined,
): Uint8Array[] {
  const hasZa = get(state, 'za') === 1n;
  const records = [record(MAGIC.FPSIMD, ...saved(state, FPSIMD_SLOTS))];
  if (syndrome !== undefined) records.push(record(MAGIC.ESR, littleEndianBytes(syndrome, 8)));
  if (hasFeature('FEAT_SVE') || state.streaming)
    records.push(
      record(
        MAGIC.SVE,
        halves(state.currentVL / 8, Number(state.streaming)),
        ...saved(state, sveSlots(state)),
      ),
    );
  if (hasFeature('FEAT_SME')) {
    records.push(record(MAGIC.TPIDR2, ...saved(state, [['tpidr2_el0', 8]])));
    records.push(record(MAGIC.ZA, halves(state.svl / 8), ...saved(state, hasZa ? zaSlots(state) : [])));
  }
  if (hasFeature('FEAT_SME2') && hasZa)
    records.push(record(MAGIC.ZT, halves(1), ...saved(state, [['zt0', 64]])));
  if (hasFeature('FEAT_FPMR')) records.push(record(MAGIC.FPMR, ...saved(state, [['fpmr', 8]])));
  return records;
}

/** The area that holds the records at `address`. Those that do not fit in its usual size follow an `extra_context`. */
export function recordArea(records: readonly Uint8Array[], address: number): Uint8Array {
  let used = 0;
  const split = records.findIndex(({ length }) => (used += length) > RESERVED_SIZE - EXTRA_SIZE - END_SIZE);
  const end = new Uint8Array(END_SIZE);
  let bytes = concatBytes([...records.slice(0, split < 0 ? undefined : split)]);
  if (split >= 0) {
    const rest = concatBytes([...records.slice(split), end]);
    const pointer = packed(12, [
      [0, 8, address + bytes.length + EXTRA_SIZE + END_SIZE],
      [8, 4, rest.length],
    ]);
    bytes = concatBytes([bytes, record(MAGIC.EXTRA, pointer), end, rest]);
  }
  return concatBytes([bytes, new Uint8Array(Math.max(0, RESERVED_SIZE - bytes.length))]);
}

/** Their bodies, by magic number. */
function readRecords({ user }: Kernel, address: number): Map<number, Uint8Array> {
  const bodies = new Map<number, Uint8Array>();
  for (let at = address, magic; (magic = Number(user.unsigned(at, 4))) !== 0;) {
    const size = Number(user.unsigned(at + 4, 4));
    if (size < 16 || size > LARGEST_RECORD || bodies.has(magic) || !Object.values(MAGIC).includes(magic))
      failWith('EINVAL');
    bodies.set(magic, user.read(at + 8, size - 8));
    at = magic === MAGIC.EXTRA ? user.pointer(at + 8) : at + size;
  }
  return bodies;
}

export function restoreRecords(kernel: Kernel, address: number): void {
  const { state, machine } = kernel;
  const bodies = readRecords(kernel, address);
  const lengthIn = (body: Uint8Array): number => 8 * Number(littleEndianValue(body.subarray(0, 2)));
  const [sve, za] = [bodies.get(MAGIC.SVE), bodies.get(MAGIC.ZA)];
  set(state, 'sm', sve && machine.hasFeature('FEAT_SME') ? sve[2] & 1 : 0);
  for (const name of [...Z_NAMES, ...P_NAMES]) set(state, name, 0);
  if (sve && sve.length > 8)
    restore(state, lengthIn(sve) === state.currentVL ? sveSlots(state) : failWith('EINVAL'), sve.subarray(8));
  // Where the two records overlap, the handler's changes to V are the ones that count.
  const upper = Z_NAMES.map((name) => (get(state, name) >> 128n) << 128n);
  restore(state, FPSIMD_SLOTS, bodies.get(MAGIC.FPSIMD) ?? failWith('EINVAL'));
  Z_NAMES.forEach((name, i) => set(state, name, get(state, name) | upper[i]));
  if (za) switchZaOff(state);
  if (za && za.length > 8 && machine.hasFeature('FEAT_SME')) {
    set(state, 'za', 1);
    restore(state, lengthIn(za) === state.svl ? zaSlots(state) : failWith('EINVAL'), za.subarray(8));
  }
  for (const [magic, name, size, offset] of [
    [MAGIC.TPIDR2, 'tpidr2_el0', 8, 0],
    [MAGIC.FPMR, 'fpmr', 8, 0],
    [MAGIC.ZT, 'zt0', 64, 8],
  ] as const) {
    const body = bodies.get(magic);
    if (body) restore(state, [[name, size]], body.subarray(offset));
  }
}
