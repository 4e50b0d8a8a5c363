/** The command that steps through a case. */
import { DEFAULT_LIMITS, type Limits } from '../../machine/limits.js';
import type { FlatCase, SpecOptions } from '../types.js';

export function shellWord(text: string): string {
  return /^[\w./:,+@%][\w./:,+@%=-]*$|^--?\w[\w-]*$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The state as `--set` takes it, less what is so by default. */
export function settingsOf({ mem = {}, tags = {}, ...registers }: FlatCase['state']): string[] {
  const isDefault = (key: string, value: unknown): boolean => value === (key.endsWith('vl') ? 128 : 0);
  return [
    ...Object.entries(registers).flatMap(([key, value]) => (isDefault(key, value) ? [] : `${key}=${value}`)),
    ...Object.entries(mem).map(([address, bytes]) => `mem[${address}]=${bytes}`),
    ...Object.entries(tags).map(([address, digits]) => `tag[${address}]=${digits}`),
  ];
}

export function machineFlags(specPaths: readonly string[], options: SpecOptions): string[] {
  const { include = [], withoutFeatures = [], choices = {}, limits = {} } = options;
  const each = (flag: string, values: readonly string[]): string[] =>
    values.flatMap((value) => [flag, value]);
  const assigned = (entries: [string, unknown][]): string[] =>
    entries.map(([name, value]) => `${name}=${value}`);
  return [
    ...each('--spec', specPaths),
    ...each('--errata', options.errata ?? []),
    ...(options.shippedErrata === false ? ['--no-errata'] : []),
    ...each('--machine', options.machine ? [options.machine] : []),
    ...each('--arch', options.arch ? [options.arch] : []),
    ...each('--cpu', options.cpu ? [options.cpu] : []),
    ...each('--include', include),
    ...each('--no-feature', withoutFeatures.length > 0 ? [withoutFeatures.join(',')] : []),
    ...each('--choose', assigned(Object.entries(choices))),
    ...(options.checkStackAlignment === false ? ['--no-sp-check'] : []),
    ...each(
      '--limit',
      assigned(Object.entries(limits).filter(([name, n]) => n !== DEFAULT_LIMITS[name as keyof Limits])),
    ),
  ];
}

/** `file` holds the case under its id; without one, the command spells the state out. */
export function stepCommand(
  { id, opcode, state }: FlatCase,
  flags: readonly string[],
  file?: string,
): string {
  const target = file
    ? ['--case', file, '--id', String(id)]
    : [
        opcode,
        ...settingsOf(state).flatMap((each) =>
          each.startsWith('isa=') ? `--${each}`.split('=') : ['--set', each],
        ),
      ];
  return ['asl', 'step', ...target, ...flags].map(shellWord).join(' ');
}
