/** What the command, the library and the debugger share in starting a process. */
import { applySettings } from '../cases/settings.js';
import { readElf, type Elf } from '../code/elf/reader.js';
import { readBytes } from '../host/files.js';
import type { Limits } from '../machine/limits.js';
import type { Machine } from '../machine/machine.js';
import type { RunBounds } from '../machine/run.js';
import { limitError } from '../parser/diagnostic.js';
import { blankState, type State } from '../runtime/state.js';
import { LinuxProcess, type Ending, type ProcessOptions } from './process.js';

/** A whole program needs more than a routine does. */
export const PROGRAM_LIMITS: Partial<Limits> = { memory: 2 ** 31, instructions: Number.MAX_SAFE_INTEGER };

export function readProgram(path: string, limit: number): Elf {
  return readElf(readBytes(path, limit), path);
}

export interface LaunchOptions extends ProcessOptions {
  /** The default has the vector lengths that QEMU gives a process. */
  readonly state?: State;
  /** As `--set` takes them. They go over what the kernel sets. */
  readonly settings?: readonly string[];
}

function usualState({ hasFeature, profile }: Machine): State {
  const state = blankState();
  if (hasFeature('FEAT_SVE')) state.vl = Math.min(512, profile.vectorLength ?? Infinity);
  if (hasFeature('FEAT_SME')) state.svl = 256;
  return state;
}

export function launch(machine: Machine, options: LaunchOptions): LinuxProcess {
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
