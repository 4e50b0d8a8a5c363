/** What is particular to AArch32, under the EABI, in a Linux process. */
import type { FileStatus } from '../../host/guest/world.js';
import type { Execution } from '../../machine/execution.js';
import type { Machine } from '../../machine/machine.js';
import { instructionAlignment, opcodeAt } from '../../runtime/isa.js';
import type { State } from '../../runtime/state.js';
import { NANOSECONDS } from '../calls/time.js';
import type { Abi, Kernel } from '../kernel.js';
import { SIG } from '../signals.js';
import type { SignalInfo } from '../task.js';
import { packed, type StructField } from '../user-memory.js';
import { CALL_NAMES } from './call-numbers.js';
import { ARM_CALLS } from './calls.js';
import { enterHandler, TRAMPOLINE_WORDS } from './frame.js';
import { branchTo, get, R_NAMES, set } from './registers.js';

const CODE = { ILL_ILLOPC: 1, TRAP_BRKPT: 1, BUS_ADRALN: 1 };
/** The undefined opcodes that Linux takes for breakpoints. */
const BREAKPOINTS = { a32: [0xe7f0_01f0], t32: [0xde01, 0xf7f0_a000], a64: [] as number[] };

/** The bits of AT_HWCAP and AT_HWCAP2 that each feature sets. Those under AA32 are Armv8's as a matter of course. */
const HWCAP = {
  AA32: [1, 2, 4, 7, 15, 17, 18, 20],
  FP: [6, 12, 13, 16, 19],
  FP16: [22, 23],
  DotProd: [24],
  FHM: [25],
  AA32BF16: [26],
  AA32I8MM: [27],
};
const HWCAP2 = { AES: [0], PMULL: [1], SHA1: [2], SHA256: [3], CRC32: [4], SB: [5], SSBS: [6] };

function capabilities({ hasFeature }: Machine): ReturnType<Abi['capabilities']> {
  const [hwcap, hwcap2] = [HWCAP, HWCAP2].map((table) =>
    Object.entries(table)
      .flatMap(([feature, bits]) => (hasFeature(`FEAT_${feature}`) ? bits : []))
      .reduce((mask, bit) => mask | (1n << BigInt(bit)), 0n),
  );
  return { platform: 'v8l', hwcap, hwcap2 };
}

/** A `struct stat64`. */
function packStatus({
  dev,
  ino,
  mode,
  nlink,
  uid,
  gid,
  rdev,
  size,
  blocks,
  ...times
}: FileStatus): Uint8Array {
  const words = [ino, mode, nlink, uid, gid].map((value, i): StructField => [12 + 4 * i, 4, value]);
  const stamps = [times.atimeNs, times.mtimeNs, times.ctimeNs].flatMap((time, i): StructField[] => [
    [72 + 8 * i, 4, time / NANOSECONDS],
    [76 + 8 * i, 4, time % NANOSECONDS],
  ]);
  return packed(104, [
    [0, 8, dev],
    ...words,
    [32, 8, rdev],
    [48, 8, size],
    [56, 4, 4096],
    [64, 8, blocks],
    ...stamps,
    [96, 8, ino],
  ]);
}

function exception({ state }: Kernel, { outcome, instruction }: Execution): 'call' | SignalInfo {
  const { isa, pc: address, memory } = state;
  if (outcome === 'trap' && instruction?.page.title === 'SVC') return 'call';
  if (outcome === 'fault') return { signal: SIG.BUS, code: CODE.BUS_ADRALN, address };
  const opcode = opcodeAt(isa, (offset, size) => Number(memory.read(address + BigInt(offset), size)));
  if (instruction?.page.title === 'BKPT' || BREAKPOINTS[isa].includes(opcode))
    return { signal: SIG.TRAP, code: CODE.TRAP_BRKPT, address };
  return { signal: SIG.ILL, code: CODE.ILL_ILLOPC, address };
}

/** SVC is the shortest instruction of its set. */
const callLength = ({ isa }: State): bigint => BigInt(instructionAlignment(isa));

function enterCall({ state }: Kernel): ReturnType<Abi['enterCall']> {
  const it = get(state, 'it');
  set(state, 'it', it & 7n ? (it & 0xe0n) | ((it << 1n) & 0x1fn) : 0);
  set(state, 'pc', state.pc + callLength(state));
  return { number: Number(get(state, 'r7')), args: R_NAMES.slice(0, 7).map((name) => get(state, name)) };
}

export const ARM: Abi = {
  machineName: 'armv7l',
  wordSize: 4,
  layout: { program: 0x0040_0000, mappings: 0xb6f0_0000, stack: 0xbeff_0000, end: 0xffff_0000 },
  callNames: CALL_NAMES,
  calls: ARM_CALLS,
  trampoline: packed(
    16,
    TRAMPOLINE_WORDS.map((word, i) => [4 * i, 4, word]),
  ),
  smallestSignalStack: 2048,
  extraProtection: () => 0,
  codeProtection: () => 0,
  capabilities,
  start({ state }, entry, stack) {
    branchTo(state, entry);
    set(state, 'r13', stack);
  },
  stackPointer: (state) => Number(get(state, 'r13')),
  exception,
  enterCall,
  leaveCall: ({ state }, result) =>
    result === undefined ? set(state, 'pc', state.pc - callLength(state)) : set(state, 'r0', result),
  packStatus,
  enterHandler,
};
