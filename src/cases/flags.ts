/** The bits of the floating-point control and status registers, by name. */

/** A field of more than one bit has a name for each value. */
type Flag = readonly [name: string, low: number, values?: readonly string[]];

const EXCEPTIONS = ['IO', 'DZ', 'OF', 'UF', 'IX'];
const FP8_FORMATS = ['E5M2', 'E4M3', ...Array<string>(6).fill('reserved')];

const STATUS: Flag[] = [['QC', 27], ['IDC', 7], ...EXCEPTIONS.map((name, i): Flag => [`${name}C`, i])];
const COMPARISON = [...'NZCV'].map((name, i): Flag => [name, 31 - i]);
const CONTROL: Flag[] = [
  ['AHP', 26], ['DN', 25], ['FZ', 24], ['RMode', 22, ['RN', 'RP', 'RM', 'RZ']], ['FZ16', 19], ['IDE', 15],
  ...EXCEPTIONS.map((name, i): Flag => [`${name}E`, 8 + i]),
]; // prettier-ignore

const FLAGS = new Map<string, readonly Flag[]>([
  ['fpsr', [...COMPARISON, ...STATUS]],
  ['fpcr', [...CONTROL, ['EBF', 13], ['NEP', 2], ['AH', 1], ['FIZ', 0]]],
  ['fpscr', [...COMPARISON, ...CONTROL, ...STATUS]],
  ['fpmr', [['OSC', 15], ['OSM', 14], ['F8D', 6, FP8_FORMATS], ['F8S2', 3, FP8_FORMATS], ['F8S1', 0, FP8_FORMATS]]],
]); // prettier-ignore

/** Such as ` [IOC IXC]`, to follow the register's number. Empty if it has no flags, or none is set. */
export function flagNames(register: string, value: bigint): string {
  const names = (FLAGS.get(register) ?? []).flatMap(([name, low, values]) => {
    const field = Number((value >> BigInt(low)) & BigInt((values?.length ?? 2) - 1));
    return field === 0 ? [] : values ? `${name}=${values[field]}` : name;
  });
  return names.length > 0 ? ` [${names.join(' ')}]` : '';
}
