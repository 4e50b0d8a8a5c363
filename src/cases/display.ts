/** Registers and memory as plain lines for a person. */
import type { MemoryAccess } from '../runtime/processor.js';
import type { Register } from '../runtime/registers.js';
import type { State } from '../runtime/state.js';
import { describeCounter } from './counter.js';
import { flagNames } from './flags.js';
import { floatText, type FloatFormat } from './floats/numbers.js';
import { LANE_SIZES } from './settings.js';
import { hex } from './state-json.js';

export function laneSuffix(size: number): string {
  return [...LANE_SIZES].find(([, bits]) => bits === size)?.[0] ?? 'b';
}

export function lanesOf(value: bigint, width: number, size: number): bigint[] {
  return Array.from({ length: Math.ceil(width / size) }, (_, i) =>
    BigInt.asUintN(size, value >> BigInt(i * size)),
  );
}

/** Rows of lanes, element 0 first. With several rows, each begins with its first lane's index, and repeats are folded. */
function laneRows(cells: string[], separator: string, columns: number): string[] {
  const cellWidth = cells[0].length + separator.length;
  if (cells.length * cellWidth - separator.length <= columns) return [cells.join(separator)];
  const indexWidth = String(cells.length - 1).length;
  const perRow =
    2 ** Math.floor(Math.log2(Math.max(1, (columns - indexWidth - 3 + separator.length) / cellWidth)));
  const rows: string[] = [];
  let previous: string | undefined;
  for (let first = 0; first < cells.length; first += perRow) {
    const row = cells.slice(first, first + perRow).join(separator);
    if (row !== previous) rows.push(`[${String(first).padStart(indexWidth)}] ${row}`);
    else if (!rows.at(-1)?.startsWith('...')) rows.push('... the same');
    previous = row;
  }
  return rows;
}

/** With a format, each lane has its number beside its bits. */
export function laneText(lane: bigint, size: number, format?: FloatFormat): string {
  const digits = lane.toString(16).padStart(size / 4, '0');
  return format ? `${digits} (${floatText(lane, format)})` : digits;
}

export function vectorLines(
  value: bigint,
  width: number,
  elementSize: number,
  columns: number,
  format?: FloatFormat,
): string[] {
  const cells = lanesOf(value, width, elementSize).map((lane) => laneText(lane, elementSize, format));
  if (cells.join(' ').length <= columns) return [cells.join(' ')];
  const widest = Math.max(...cells.map(({ length }) => length));
  return laneRows(
    cells.map((cell) => cell.padEnd(widest)),
    ' ',
    columns,
  ).map((row) => row.trimEnd());
}

/** `1` for an active lane and `.` for an inactive one. */
export function predicateLines(value: bigint, width: number, elementSize: number, columns: number): string[] {
  return laneRows(
    lanesOf(value, width, elementSize / 8).map((lane) => (lane & 1n ? '1' : '.')),
    '',
    columns,
  );
}

export function describeFlags(nzcv: bigint): string {
  return [...'NZCV'].map((flag, i) => ((nzcv >> BigInt(3 - i)) & 1n ? flag : '-')).join('');
}

export interface RegisterStyle {
  readonly elementSize: number;
  readonly columns: number;
  /** P8 to P15 are shown by their meaning as counters. */
  readonly counters?: boolean;
  /** The registers whose lanes are floating point. */
  readonly floats?: ReadonlyMap<Register, FloatFormat>;
}

export function isCounter({ name }: Register, style: RegisterStyle): boolean {
  return style.counters === true && /^p(8|9|1[0-5])$/.test(name);
}

export function registerLabel(register: Register, style: RegisterStyle): string {
  if (isCounter(register, style)) return register.name.replace('p', 'pn');
  return register.bank === 'scalar' || register.bank === 'flag'
    ? register.name
    : `${register.name}.${laneSuffix(style.floats?.get(register)?.width ?? style.elementSize)}`;
}

/** A register that has no lanes. */
export function scalarText(register: Register, value: bigint): string {
  if (register.name === 'nzcv') return describeFlags(value);
  return register.bank === 'flag' ? String(value) : hex(value) + flagNames(register.name, value);
}

export function registerLines(register: Register, state: State, style: RegisterStyle): string[] {
  const value = register.get(state);
  const width = register.width(state);
  if (register.bank === 'flag' || register.bank === 'scalar') return [scalarText(register, value)];
  const format = style.floats?.get(register);
  if (format) return vectorLines(value, width, format.width, style.columns, format);
  if (isCounter(register, style))
    return [`${hex(value)}: ${describeCounter(Number(value & 0xffffn), state.currentVL)}`];
  return (register.bank === 'predicate' ? predicateLines : vectorLines)(
    value,
    width,
    style.elementSize,
    style.columns,
  );
}

/** Rows of 16 bytes. A byte that was not accessed, such as an inactive lane's, shows as `..`. */
export function hexDump(accesses: readonly Pick<MemoryAccess, 'address' | 'size' | 'value'>[]): string[] {
  const rows = new Map<bigint, string[]>();
  for (const { address, size, value } of accesses) {
    lanesOf(BigInt(value), size * 8, 8).forEach((byte, i) => {
      const at = BigInt.asUintN(64, address + BigInt(i));
      const row = rows.get(at & ~15n) ?? new Array<string>(16).fill('..');
      row[Number(at & 15n)] = byte.toString(16).padStart(2, '0');
      rows.set(at & ~15n, row);
    });
  }
  const starts = [...rows.keys()].sort((a, b) => (a < b ? -1 : 1));
  const digits = starts.at(-1)?.toString(16).length ?? 0;
  return starts.map((start) => {
    const row = rows.get(start)!;
    return `0x${start.toString(16).padStart(digits, '0')}  ${row.slice(0, 8).join(' ')}  ${row.slice(8).join(' ')}`;
  });
}
