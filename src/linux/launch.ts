/** What the command, the library and the debugger share in starting a process. */
import { applySettings } from '../cases/settings.js';
import { isElf, readElf, type Elf } from '../code/elf/reader.js';
import { readBytes } from '../host/files.js';
import type { Limits } from '../machine/limits.js';
import type { Machine } from '../machine/machine.js';
import type { MachineName } from '../machine/platforms.js';
import type { RunBounds } from '../machine/run.js';
import { AslError, limitError } from '../parser/diagnostic.js';
import type { Isa } from '../runtime/isa.js';
import { isAArch32 } from '../spec/model.js';
import { blankState, type State } from '../runtime/state.js';
import { LinuxProcess, type Ending, type ProcessOptions } from './process.js';

/** A whole program needs more than a routine does. */
export const PROGRAM_LIMITS: Partial<Limits> = {
  memory: 2 ** 31,
  steps: 2 ** 32,
  instructions: Number.MAX_SAFE_INTEGER,
};

export function readProgram(path: string, limit: number): Elf {
  const bytes = readBytes(path, limit);
  if (isElf(bytes)) return readElf(bytes, path);
  const isScript = bytes[0] === 0x23 && bytes[1] === 0x21;
  throw new AslError('input', `${path} is ${isScript ? 'a script, ' : ''}not an ELF file`, {
    advice: isScript
      ? "emulate an Arm build of its interpreter, with the script's path as an argument"
      : 'asl run takes assembly, listings and raw bytes',
  });
}

export interface LaunchOptions extends ProcessOptions {
  /** The default has the vector lengths that QEMU gives a process. */
  readonly state?: State;
  /** As `--set` takes them. They go over what the kernel sets. */
  readonly settings?: readonly string[];
}

function usualState({ hasFeature, profile, spec, origin }: Machine): State {
  if (spec.isa !== 'a64') return blankState(spec.isa);
  const state = blankState(origin);
  if (hasFeature('FEAT_SVE')) state.vl = Math.min(512, profile.vectorLength ?? Infinity);
  if (hasFeature('FEAT_SME')) state.svl = 256;
  return state;
}

/** An AArch32 program's entry point then chooses between A32 and T32. */
export function isaOfProgram({ architecture }: Elf): Isa {
  return architecture === 'arm' ? 'a32' : 'a64';
}

/** AArch32 has no keys or tags, so its programs need no A64 release. */
export function usualMachine({ architecture }: Elf): MachineName {
  return architecture === 'arm' ? 'flat' : 'linux';
}

export function launch(given: Machine, options: LaunchOptions): LinuxProcess {
  if (given.platform.name === 'system')
    throw new AslError('input', "a Linux program runs on the machine 'linux' or 'flat'");
  const machine = given.for(isaOfProgram(options.elf));
  if (machine.spec.isa !== 'a64' && !machine.spec.pages.some(isAArch32)) {
    throw new AslError('input', `${options.elf.name} is for AArch32, and no loaded page is`, {
      advice: "add Arm's AArch32 release with --spec",
    });
  }
  const guest = new LinuxProcess(machine, options.state ?? usualState(machine), options);
  machine.refuseImpossible(applySettings(guest.state, options.settings ?? []));
  return guest;
}

/** Runs to the end, or to the limit of instructions. */
export function runToEnd(guest: LinuxProcess, bounds: Omit<RunBounds, 'instructions'> = {}): Ending {
  const limit = guest.machine.limits.instructions;
  const stop = guest.run({ ...bounds, instructions: limit - guest.state.retired });
  if (stop.reason === 'end') return stop.ending;
  return { kind: 'stuck', error: limitError('instructions', limit, 'the program has not ended') };
}
