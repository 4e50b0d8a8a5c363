/** From the command line to a Linux process. */
import { readStateFile } from '../cases/state-file.js';
import { NodeWorld } from '../host/guest/node-world.js';
import {
  isaOfProgram,
  launch,
  PROGRAM_LIMITS,
  readProgram,
  usualMachine,
  type LaunchOptions,
} from '../linux/launch.js';
import type { LinuxProcess } from '../linux/process.js';
import type { MachineHooks } from '../machine/machine.js';
import { AslError } from '../parser/diagnostic.js';
import type { GuestFlags } from './emulate-flags.js';
import { note } from './output.js';
import { limitsOf, openMachine } from './session.js';

/** A stranger's program is not handed these, unless `--env` names them. */
const LOOKS_SECRET = /TOKEN|SECRET|PASSW|PASSPHRASE|CREDENTIAL|AUTH|COOKIE|(^|_|API)KEYS?(_|$)/i;
const HOLDS_PASSWORD = /:\/\/[^/\s]*:[^/\s]*@/;

export function environmentOf({ env = [] }: GuestFlags): Record<string, string> {
  const inherited = Object.entries(process.env).filter(
    ([name, value]) => !LOOKS_SECRET.test(name) && !HOLDS_PASSWORD.test(value!),
  );
  const given = env.map((text) => {
    const [, name, value = process.env[name]] = /^([^=]+)(?:=([^]*))?$/.exec(text) ?? [];
    if (value === undefined)
      throw new AslError(
        'input',
        `--env takes NAME=VALUE, or the name of a variable that is set, not '${text}'`,
      );
    return [name, value];
  });
  return Object.fromEntries([...inherited, ...given]);
}

/** The flags with the defaults that a whole program has. */
export function programFlags<Flags extends GuestFlags>(flags: Flags): Flags {
  const limits = Object.entries(PROGRAM_LIMITS).map(([name, value]) => `${name}=${value}`);
  return { ...flags, limit: [...limits, ...(flags.limit ?? [])] };
}

export async function openProcess(
  [path, ...args]: readonly string[],
  given: GuestFlags,
  options: Partial<LaunchOptions> & { hooks?: MachineHooks } = {},
): Promise<LinuxProcess> {
  const flags = programFlags(given);
  const limit = limitsOf(flags).file;
  const elf = readProgram(path, limit);
  const world = new NodeWorld({ sysroot: flags.sysroot, dirs: flags.dir, note });
  if (flags.el !== undefined || flags.dtb !== undefined)
    throw new AslError('input', '--el and --dtb go with --machine system');
  const machine = await openMachine({ ...flags, machine: flags.machine ?? usualMachine(elf) }, options.hooks);
  const { origin } = machine.for(isaOfProgram(elf));
  const state = flags.state === undefined ? undefined : readStateFile(flags.state, limit, origin);
  return launch(machine, {
    elf,
    args: [path, ...args],
    env: environmentOf(flags),
    world,
    state,
    settings: flags.set,
    ...options,
  });
}
