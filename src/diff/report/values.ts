/** Expected beside actual, by lane and by byte. */
import { laneSuffix, lanesOf, laneText, scalarText } from '../../cases/display.js';
import type { FloatFormat } from '../../cases/floats/numbers.js';
import { hex } from '../../cases/state-json.js';
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import { readTag } from '../../runtime/tags.js';
import type { Difference } from '../judge/difference.js';

const MOST_PLACES = 4;
const ROW_WIDTH = 64;
const BYTES_IN_A_ROW = 16n;

interface Cell {
  readonly expected: string;
  readonly actual: string;
  readonly wrong: boolean;
}

function block(heading: string, cells: readonly Cell[]): string[] {
  const row = (text: (cell: Cell) => string): string =>
    cells.map((cell) => text(cell).padStart(Math.max(cell.expected.length, cell.actual.length))).join(' ');
  const marks = row((cell) => (cell.wrong ? '^' : ' ').repeat(cell.expected.length)).trimEnd();
  return [
    heading,
    `  expected  ${row((cell) => cell.expected)}`,
    `  actual    ${row((cell) => cell.actual)}`,
    ...(cells.length > 1 ? [`            ${marks}`] : []),
  ];
}

function registerBlock(
  register: Register,
  wrong: bigint,
  states: readonly State[],
  elementSize: number,
  format: FloatFormat | undefined,
): string[] {
  const values = states.map((state) => register.get(state));
  if (register.bank === 'scalar' || register.bank === 'flag') {
    const [expected, actual] = values.map((value) =>
      register.bank === 'flag' ? hex(value) : scalarText(register, value),
    );
    return block(register.name, [{ expected, actual, wrong: true }]);
  }
  const size = register.bank === 'predicate' ? elementSize / 8 : elementSize;
  const width = Math.max(...states.map((state) => register.width(state)));
  const [masks, expected, actual] = [wrong, ...values].map((value) => lanesOf(value, width, size));
  const radix = register.bank === 'predicate' ? 2 : 16;
  const digits = size / Math.log2(radix);
  const text = (lane: bigint): string =>
    format ? laneText(lane, size, format) : lane.toString(radix).padStart(digits, '0');
  const wrongLanes = masks.flatMap((mask, i) => (mask === 0n ? [] : i));
  const perRow =
    2 ** Math.floor(Math.log2(Math.max(1, ROW_WIDTH / ((format ? 2 * digits + 6 : digits) + 1))));
  const from = wrongLanes[0] - (wrongLanes[0] % perRow);
  const cells = masks
    .map((mask, i) => ({ expected: text(expected[i]), actual: text(actual[i]), wrong: mask !== 0n }))
    .slice(from, from + perRow);
  const which =
    wrongLanes.length === 1
      ? `lane ${wrongLanes[0]} differs`
      : `${wrongLanes.length} lanes differ, the first is lane ${wrongLanes[0]}`;
  return block(`${register.name}.${laneSuffix(elementSize)}: ${which} (shown from lane ${from})`, cells);
}

function memoryBlock(start: bigint, wrong: Difference['bytes'], states: readonly State[]): string[] {
  const [expected, actual] = states.map((state) =>
    Array.from(state.memory.readBytes(start, Number(BYTES_IN_A_ROW)), (byte) =>
      byte.toString(16).padStart(2, '0'),
    ),
  );
  const cells = expected.map((byte, i) => ({
    expected: byte,
    actual: actual[i],
    wrong: wrong.has(start + BigInt(i)),
  }));
  return block(`memory from ${hex(start)}`, cells);
}

export function valueLines(
  { registers, bytes, tags }: Difference,
  expected: State,
  actual: State,
  elementSize: number,
  floats: ReadonlyMap<Register, FloatFormat>,
): string[] {
  const states = [expected, actual];
  const rows = new Set([...bytes.keys()].map((address) => address - (address % BYTES_IN_A_ROW)));
  const places = [
    ...[...registers].map(
      ([register, wrong]) =>
        () =>
          registerBlock(
            register,
            wrong,
            states,
            floats.get(register)?.width ?? elementSize,
            floats.get(register),
          ),
    ),
    ...[...rows].map((start) => () => memoryBlock(start, bytes, states)),
    ...[...(tags?.keys() ?? [])].map((address) => () => {
      const [right, given] = states.map((state) => hex(readTag(state.tags!, address)));
      return block(`the tag at ${hex(address)}`, [{ expected: right, actual: given, wrong: true }]);
    }),
  ];
  const lines = places.slice(0, MOST_PLACES).flatMap((describe) => describe());
  const left = places.length - MOST_PLACES;
  return left > 0 ? [...lines, `and ${left} more registers or rows of memory`] : lines;
}
