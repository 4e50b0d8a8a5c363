/** What is particular to AArch64 in a Linux process. */
import { PT } from '../../code/elf/model.js';
import type { Elf } from '../../code/elf/reader.js';
import { littleEndianBytes, littleEndianValue } from '../../host/bytes.js';
import type { FileStatus } from '../../host/guest/world.js';
import { hardwareCapabilities } from '../../machine/profile/hwcaps.js';
import type { Machine } from '../../machine/machine.js';
import { without } from '../../machine/profile/profile.js';
import { PROT } from '../address-space.js';
import { commonCalls } from '../calls/dispatch.js';
import { NANOSECONDS } from '../calls/time.js';
import { call, type Abi } from '../kernel.js';
import { packed, type StructField } from '../user-memory.js';
import { CALL_NAMES } from './call-numbers.js';
import { callers } from './callers.js';
import { exception } from './exceptions.js';
import { enterHandler, leaveHandler } from './frame.js';
import { prctl } from './prctl.js';
import { noticeTagFaults, startProtection, takesTaggedPointers } from './protection.js';
import { get, leaveStreamingMode, set, setBranchType, X_NAMES } from './registers.js';

const ARGUMENTS = X_NAMES.slice(0, 6);
const GNU_PROPERTY_AARCH64_FEATURE_1_AND = 0xc000_0000;
const NOTE_HEADER_SIZE = 16;
const HWCAP_CPUID = 1n << 11n;

/** Whether the file's property note says that all its code has landing pads. */
function hasLandingPads({ segments }: Elf): boolean {
  const bytes = segments.find(({ type }) => type === PT.GNU_PROPERTY)?.bytes ?? new Uint8Array();
  const word = (at: number): number => Number(littleEndianValue(bytes.subarray(at, at + 4)));
  for (let at = NOTE_HEADER_SIZE; at < bytes.length; at += 8 + 8 * Math.ceil(word(at + 4) / 8)) {
    if (word(at) === GNU_PROPERTY_AARCH64_FEATURE_1_AND) return (word(at + 8) & 1) === 1;
  }
  return false;
}

function packStatus(status: FileStatus): Uint8Array {
  const { dev, ino, mode, nlink, uid, gid, rdev, size, blocks, atimeNs, mtimeNs, ctimeNs } = status;
  const times = [atimeNs, mtimeNs, ctimeNs].flatMap((time) => [time / NANOSECONDS, time % NANOSECONDS]);
  const row = (start: number, width: number, values: (number | bigint)[]): StructField[] =>
    values.map((value, i) => [start + i * width, width, value]);
  return packed(128, [
    ...row(0, 8, [dev, ino]),
    ...row(16, 4, [mode, nlink, uid, gid]),
    ...row(32, 8, [rdev, 0, size, 4096, blocks, ...times]),
  ]);
}

function capabilities({ profile, platform }: Machine): ReturnType<Abi['capabilities']> {
  if (platform.name !== 'flat') return { platform: 'aarch64', ...hardwareCapabilities(profile) };
  // `flat` has no ID registers, keys, tags, guarded pages or random numbers.
  const { hwcap, hwcap2 } = hardwareCapabilities(without(profile, ['PAuth', 'MTE', 'BTI', 'RNG']));
  return { platform: 'aarch64', hwcap: hwcap & ~HWCAP_CPUID, hwcap2 };
}

export const AARCH64: Abi = {
  machineName: 'aarch64',
  wordSize: 8,
  layout: { program: 0x55_0000_0000, mappings: 0x7fff_f000_0000, stack: 0x7fff_ffff_0000, end: 2 ** 48 },
  callNames: CALL_NAMES,
  calls: { ...commonCalls(8), prctl: call('ipnnn', prctl), rt_sigreturn: call('', leaveHandler) },
  // mov x8, #139; svc #0. Unwinders know a signal's frame by exactly these.
  trampoline: littleEndianBytes(0xd400_0001_d280_1168n, 8),
  smallestSignalStack: 5120,
  extraProtection: ({ hasFeature }) =>
    (hasFeature('FEAT_BTI') ? PROT.BTI : 0) | (hasFeature('FEAT_MTE2') ? PROT.MTE : 0),
  codeProtection: ({ hasFeature }, elf) => (hasFeature('FEAT_BTI') && hasLandingPads(elf) ? PROT.BTI : 0),
  capabilities,
  start({ state }, entry, stack) {
    set(state, 'pc', entry);
    set(state, 'sp', stack);
    startProtection(state);
  },
  stackPointer: (state) => Number(BigInt.asUintN(56, get(state, 'sp'))),
  callers,
  exception,
  takesTaggedPointers: (kernel) => !kernel.state.controls || takesTaggedPointers(kernel),
  enterCall(kernel) {
    const { state } = kernel;
    noticeTagFaults(kernel);
    leaveStreamingMode(state);
    setBranchType(state, 0);
    set(state, 'pc', state.pc + 4n);
    return {
      number: Number(BigInt.asIntN(32, get(state, 'x8'))),
      args: ARGUMENTS.map((name) => get(state, name)),
    };
  },
  leaveCall: ({ state }, result) =>
    result === undefined ? set(state, 'pc', state.pc - 4n) : set(state, 'x0', result),
  packStatus,
  enterHandler,
};
