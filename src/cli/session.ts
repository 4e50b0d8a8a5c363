/** From the shared options to a spec, a machine and a state. */
import { delimiter } from 'node:path';
import { idleIncludeNotes, type Callers } from '../machine/idle-includes.js';
import { DEFAULT_LIMITS, type Limits } from '../machine/limits.js';
import { Machine, type MachineHooks, type MachineOptions } from '../machine/machine.js';
import { applySettings } from '../cases/settings.js';
import { readStateFile } from '../cases/state-file.js';
import { stateGuard } from '../machine/profile/possible-states.js';
import { profileOf } from '../machine/profile/profile.js';
import { AslError, printable } from '../parser/diagnostic.js';
import { blankState, type Origin, type State } from '../runtime/state.js';
import { loadSpec, type LoadOptions } from '../spec/load.js';
import type { Spec } from '../spec/spec.js';
import type { MachineFlags, SpecFlags, StateFlags } from './options.js';
import { note } from './output.js';
import { readingProgress } from './progress.js';

function pairs(option: string, texts: readonly string[] = []): [string, string][] {
  return texts.map((text) => {
    const [, key, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
    if (key === undefined) throw new AslError('input', `${option} takes NAME=VALUE, not '${text}'`);
    return [key.trim(), value.trim()];
  });
}

export function limitsOf(flags: SpecFlags): Limits {
  const changed = pairs('--limit', flags.limit).map(([name, text]) => {
    const value = Number(text.replaceAll('_', ''));
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      throw new AslError('input', `there is no limit '${name}'`, {
        advice: `the limits are ${Object.keys(DEFAULT_LIMITS).join(', ')}`,
      });
    }
    if (!Number.isSafeInteger(value) || value < 1)
      throw new AslError('input', `the limit '${name}' must be a positive whole number, not '${text}'`);
    return [name, value];
  });
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(changed) };
}

export function specPaths(flags: SpecFlags): string[] {
  return flags.spec ?? (process.env.ASL_SPEC ?? '').split(delimiter).filter(Boolean);
}

export function loadOptionsOf(flags: SpecFlags): LoadOptions & { limits: Limits } {
  return {
    isa: flags.isa,
    limits: limitsOf(flags),
    errata: flags.errata,
    shippedErrata: flags.shippedErrata,
    onReading: readingProgress(),
  };
}

export async function openSpec(flags: SpecFlags): Promise<Spec> {
  const spec = await loadSpec(specPaths(flags), loadOptionsOf(flags));
  spec.notes.forEach(note);
  return spec;
}

export function machineOptionsOf(flags: MachineFlags): MachineOptions {
  return {
    machine: flags.machine,
    arch: flags.arch,
    cpu: flags.cpu,
    include: flags.include,
    withoutFeatures: Array.isArray(flags.feature) ? flags.feature.flatMap((list) => list.split(',')) : [],
    choices: Object.fromEntries(pairs('--choose', flags.choose)),
    checkStackAlignment: flags.spCheck,
    jit: flags.jit !== false && flags.forceJit ? 'always' : flags.jit,
    limits: limitsOf(flags),
  };
}

/** What the ASL prints goes to standard error unless `hooks` says otherwise, to keep results apart from it. */
export async function openMachine(
  flags: MachineFlags,
  hooks: MachineHooks = {},
  more: MachineOptions = {},
  callers?: Callers,
): Promise<Machine> {
  const print = (text: string): void => void process.stderr.write(printable(text));
  const machine = new Machine(
    await openSpec(flags),
    { ...machineOptionsOf(flags), ...more },
    { print, ...hooks },
  );
  machine.equipment?.notes.forEach(note);
  idleIncludeNotes(machine, callers).forEach(note);
  return machine;
}

/** `origin` is the machine's. */
export function openState(flags: StateFlags & MachineFlags, origin: Origin): State {
  const state =
    flags.state === undefined
      ? blankState(origin)
      : readStateFile(flags.state, limitsOf(flags).file, origin, note);
  const set = applySettings(state, flags.set ?? [], note);
  const options = machineOptionsOf(flags);
  // The machine, which has the spec, judges the names.
  stateGuard(
    profileOf(options, () => options.withoutFeatures?.map((name) => name.replace(/^FEAT_/i, '')) ?? []),
  )(set);
  return set;
}
