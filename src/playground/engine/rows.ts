/** Registers and memory as the rows of the page's two tables. */
import { decodeCounter, describeCounter } from '../../cases/counter.js';
import { laneSuffix, lanesOf } from '../../cases/display.js';
import { flagNames } from '../../cases/flags.js';
import { hex } from '../../host/bytes.js';
import type { State } from '../../runtime/state.js';
import type { Cell, LaneBase, Row } from '../messages.js';
import { laneText, type Notation } from './lane-text.js';
import type { Operand, Operands } from './operands.js';

const BYTES_IN_A_ROW = 16;
const SMALL = 4096n;

/** Left to itself, it is floats as floats, arithmetic in decimal, and bytes or what only moves in hexadecimal. */
export function notationOf(
  { float, laneSize }: Operand,
  base: LaneBase,
  { facts, assembly }: Operands,
): Notation {
  if (base !== 'auto') return base;
  const decimal = /^u(?!s|zp)/.test(assembly) ? 'unsigned' : 'signed';
  return float ?? (laneSize === 8 || laneSize > 64 || facts?.accessesMemory ? 'hex' : decimal);
}

function flagsRow(value: bigint): Row {
  const cells = [...'NZCV'].map((flag, i): Cell => {
    const bit = 8n >> BigInt(i);
    return {
      key: 'nzcv',
      text: flag,
      title: `flag ${flag}`,
      toggle: hex(value ^ bit),
      isOn: (value & bit) !== 0n,
    };
  });
  return { label: 'nzcv', kind: 'bits', cells, columns: 16, hint: '' };
}

function numberRow({ register, label, width }: Operand, value: bigint, base: LaneBase): Row {
  const isPart = value >> BigInt(width) === 0n && label !== register.name;
  const signed = BigInt.asIntN(isPart ? width : Math.max(32, register.name[0] === 'r' ? width : 64), value);
  const isGeneral = /^([xr]\d+|sp)$/.test(register.name);
  const inHex = !isGeneral || base === 'hex' || (base === 'auto' && (signed >= SMALL || signed <= -SMALL));
  const key = isPart ? label : register.name;
  const text = inHex ? hex(value) : String(base === 'unsigned' ? value : signed);
  const hint = isGeneral ? `= ${inHex ? signed : hex(value)}` : flagNames(register.name, value);
  return { label: key, kind: 'number', cells: [{ key, text, title: key }], columns: 1, hint };
}

function counterRow({ register, label, laneSize }: Operand, value: bigint, state: State): Row {
  const low = Number(value & 0xffffn);
  const counter = decodeCounter(low, state.currentVL) ?? { elementSize: laneSize, count: 0, inverted: false };
  const key = `${label.split('.')[0]}.${laneSuffix(counter.elementSize)}`;
  const text = !counter.inverted
    ? String(counter.count)
    : counter.count === 0
      ? 'all'
      : `all-but:${counter.count}`;
  const cells = [{ key, text, title: `${key}, as ${register.name} = ${hex(value)}` }];
  return { label: key, kind: 'number', cells, columns: 1, hint: describeCounter(low, state.currentVL) };
}

export function registerRow(operand: Operand, state: State, base: LaneBase, operands: Operands): Row {
  const { register, kind, laneSize } = operand;
  const value = register.get(state);
  if (register.name === 'nzcv') return flagsRow(value);
  if (kind === 'number') return numberRow(operand, value, base);
  if (kind === 'counter') return counterRow(operand, value, state);
  const whole = `${register.name}.${laneSuffix(laneSize)}`;
  // What lies above the part that the instruction names is not hidden, unless it is zero.
  const [label, width] =
    value >> BigInt(operand.width) === 0n ? [operand.label, operand.width] : [whole, register.width(state)];
  const columns = Math.max(2, (8 * BYTES_IN_A_ROW) / laneSize);
  if (kind === 'predicate') {
    const cells = lanesOf(value, width, laneSize / 8).map((lane, i): Cell => {
      const [key, isOn] = [`${whole}[${i}]`, (lane & 1n) === 1n];
      return { key, text: isOn ? '1' : '0', title: key, toggle: isOn ? '0' : '1', isOn };
    });
    return { label, kind: 'bits', cells, columns, hint: 'active' };
  }
  const notation = notationOf(operand, base, operands);
  const cells = lanesOf(value, width, laneSize).map((lane, i): Cell => {
    const key = `${whole}[${i}]`;
    return {
      key,
      text: laneText(lane, laneSize, notation),
      title: `${key} = 0x${laneText(lane, laneSize, 'hex')}`,
    };
  });
  const name = typeof notation === 'object' ? notation.name : notation;
  if (cells.length > 1)
    return { label, kind: 'lanes', cells, columns: laneSize > 64 ? 1 : columns, hint: name };
  return {
    label,
    kind: 'number',
    cells,
    columns: 1,
    hint: `${name}, bits 0x${laneText(value, laneSize, 'hex')}`,
  };
}

/** A row holds bytes that follow each other. */
export function memoryRows(addresses: Iterable<bigint>, state: State): Row[] {
  const runs: bigint[][] = [];
  for (const address of [...new Set(addresses)].sort((a, b) => (a < b ? -1 : 1))) {
    const run = runs.at(-1);
    if (run && run.length < BYTES_IN_A_ROW && run.at(-1) === address - 1n) run.push(address);
    else runs.push([address]);
  }
  return runs.map((run) => {
    const cells = run.map((address): Cell => {
      const key = `mem[${hex(address)}]`;
      return { key, text: laneText(BigInt(state.memory.readBytes(address, 1)[0]), 8, 'hex'), title: key };
    });
    return { label: hex(run[0]), kind: 'lanes', cells, columns: BYTES_IN_A_ROW, hint: 'memory' };
  });
}

/** Marks the cells of `row` that differ from those of the same row at the start, and under the unedited text. */
export function compared(row: Row, before: Row, unedited: Row): Row {
  const shown = (cell: Cell | undefined): string | undefined =>
    cell?.isOn === undefined ? cell?.text : String(Number(cell.isOn));
  const isSame = (a: Cell, b: Cell | undefined): boolean => shown(a) === shown(b) && a.title === b?.title;
  const cells = row.cells.map((cell, i) => ({
    ...cell,
    changed: cell.key.startsWith('mem') || !isSame(cell, before.cells[i]),
    unedited: isSame(cell, unedited.cells[i]) ? undefined : (shown(unedited.cells[i]) ?? '0'),
  }));
  return { ...row, cells };
}
