/** Values as `name = value`, in as many rows as they need. */
import type { Callable } from '../../typing/tree.js';
import type { Type } from '../../typing/types.js';
import { describeCounter } from '../../cases/counter.js';
import { describeFlags, laneSuffix, predicateLines, scalarText, vectorLines } from '../../cases/display.js';
import { floatText, realText, type FloatFormat } from '../../cases/floats/numbers.js';
import { formatValue } from '../../scripting/evaluate.js';
import { hex } from '../../cases/state-json.js';
import { Bits, fromInt } from '../../runtime/bits.js';
import { Real } from '../../runtime/real.js';
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import { format, RecordValue, type Value } from '../../runtime/value.js';
import { ITEMS_KEPT, unmetered } from '../engine/aggregates.js';
import { laneTexts, PLAIN, type Shape, type Shapes } from './lanes.js';
import { atMost, counted, indented, wrap, type Line, type Piece } from './text.js';

/** Where values are being shown. */
export interface Setting {
  readonly shapes: Shapes;
  readonly state: State;
  readonly columns: number;
  /** The most rows for one value. */
  readonly rows: number;
  readonly callee?: Callable;
}

const WIDEST_IN_BINARY = 32;
const BITS_SHOWN = 8192;
const MOST_VECTORS = 8;

/** `showReal` gives a decimal, unless the text is for a program. */
export function valueText(value: Value, type?: Type, showReal = realText): string {
  if (type?.kind === 'string') return JSON.stringify(value);
  if (value instanceof Real) return unmetered(() => showReal(value));
  if (value instanceof RecordValue) {
    const fields = value.fields.map(
      (field, i) =>
        `${value.shape.fieldNames[i]}=${valueText(field, type?.kind === 'record' ? type.fields[i] : undefined, showReal)}`,
    );
    return `{${fields.join(', ')}}`;
  }
  if (value instanceof Bits && value.width > WIDEST_IN_BINARY && value.width % 4 !== 0)
    return `${format(value)} (${value.width} bits)`;
  if (!Array.isArray(value)) return unmetered(() => formatValue(value));
  const typeOf = (i: number): Type | undefined =>
    type?.kind === 'array' ? type.element : type?.kind === 'tuple' ? type.items[i] : undefined;
  const items = value.slice(0, ITEMS_KEPT - 1).map((item, i) => valueText(item, typeOf(i), showReal));
  if (value.length > items.length) items.push('...');
  return type?.kind === 'tuple' ? `(${items.join(', ')})` : `[${items.join(', ')}]`;
}

/** With a format, its number stands beside it. */
export function bitsText(bits: Bits, format?: FloatFormat): string {
  return format ? `${valueText(bits)} (${floatText(BigInt(bits.value), format)})` : valueText(bits);
}

export function laneLabel(name: string, { kind, elementSize }: Shape): string {
  return kind === 'vector' || kind === 'predicate' ? `${name}.${laneSuffix(elementSize)}` : name;
}

function describeActive(lanes: string[]): string {
  const active = lanes.filter((lane) => lane === '1').length;
  return `${active === lanes.length ? 'all' : active === 0 ? 'none of' : `${active} of`} ${counted(lanes.length, 'lane')} active`;
}

export function scalarLines(name: string, text: string, setting: Setting, was?: string): Line[] {
  const old: Piece[] =
    was === undefined ? [] : [[was === text ? '  (unchanged)' : `  (was ${was})`, 'faint']];
  const room = setting.columns * (setting.rows + 1);
  const shown = text.length > room ? `${text.slice(0, room)}...` : text;
  const lines = wrap(
    [`${name} = `, was === undefined || was === text ? shown : [shown, 'changed'], ...old],
    setting.columns,
  );
  return lines.length > setting.rows + 1 ? [...lines.slice(0, setting.rows), [['  ...', 'faint']]] : lines;
}

export function bitsLines(name: string, bits: Bits, shape: Shape, setting: Setting): Line[] {
  const { columns, rows, state } = setting;
  const value = BigInt(bits.value);
  if (shape.kind === 'plain') return scalarLines(name, bitsText(bits, shape.format), setting);
  if (shape.kind === 'flags') return [[`${name} = ${describeFlags(value)}`]];
  if (shape.kind === 'counter')
    return wrap(
      [`${name} = ${hex(value)}: ${describeCounter(Number(value & 0xffffn), state.currentVL)}`],
      columns,
    );
  const label = laneLabel(name, shape);
  const width = rows === Infinity ? bits.width : Math.min(bits.width, BITS_SHOWN);
  const layOut: typeof vectorLines = shape.kind === 'vector' ? vectorLines : predicateLines;
  const body = layOut(BigInt.asUintN(width, value), width, shape.elementSize, columns - 2, shape.format);
  const summary =
    shape.kind === 'vector'
      ? counted(bits.width / shape.elementSize, 'lane')
      : describeActive(laneTexts(bits, shape));
  const note = shape.kind === 'predicate' ? `  (${summary})` : '';
  if (body.length === 1 && label.length + 3 + body[0].length + note.length <= columns)
    return [[`${label} = ${body[0]}`, [note, 'faint']]];
  const lines = indented(
    body.map((row) => [row]),
    '  ',
  );
  const heading: Line = [`${label} = `, [`(${summary})`, 'faint']];
  if (width < bits.width) return [heading, ...lines.slice(0, rows), [['  ...', 'faint']]];
  return [heading, ...atMost(lines, rows)];
}

export function variableLines(name: string, value: Value, type: Type | undefined, setting: Setting): Line[] {
  const isVector = (item: Value): boolean =>
    item instanceof Bits && setting.shapes.ofVariable('', item, undefined).kind === 'vector';
  if (
    type?.kind === 'array' &&
    Array.isArray(value) &&
    value.length <= MOST_VECTORS &&
    value.length > 0 &&
    value.every(isVector)
  )
    return value.flatMap((item, i) => variableLines(`${name}[${i + type.low}]`, item, undefined, setting));
  if (!(value instanceof Bits)) return scalarLines(name, valueText(value, type), setting);
  return bitsLines(name, value, setting.shapes.ofVariable(name, value, setting.callee), setting);
}

export function registerName({ name }: Register, shape: Shape): string {
  return shape.kind === 'counter' ? name.replace('p', 'pn') : name;
}

/** A mode change can shorten a register, and an earlier value must not lose its top for that. */
export function registerBits(register: Register, value: bigint, state: State): Bits {
  let width = Math.max(1, register.width(state));
  while (value >> BigInt(width) !== 0n) width *= 2;
  return fromInt(width, value);
}

export function registerLines(register: Register, value: bigint, setting: Setting): Line[] {
  const shape = setting.shapes.ofRegister(register, value);
  if (shape === PLAIN) return scalarLines(register.name, scalarText(register, value), setting);
  return bitsLines(
    registerName(register, shape),
    registerBits(register, value, setting.state),
    shape,
    setting,
  );
}
