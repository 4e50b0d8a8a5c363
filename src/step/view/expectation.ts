/** A case's `expect`, beside what the pseudocode did. */
import { hex, isObject, overlay } from '../../machine/state-json.js';
import { AslError } from '../../parser/diagnostic.js';
import { changedRegisters, type Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Moment } from '../engine/moment.js';
import type { Subject } from '../engine/subject.js';
import { laneTexts } from './lanes.js';
import { counted, indented, wrap, type Line } from './text.js';
import { laneLabel, registerBits, registerText, type Setting } from './values.js';

export interface Expectation {
  readonly outcome: string;
  /** Absent if the case does not say what changes. */
  readonly after: State | undefined;
}

interface Difference {
  readonly place: string;
  readonly got: string;
  readonly expected: string;
}

const DIFFERENCES_SHOWN = 8;

export function readExpectation(expect: unknown, start: State): Expectation | undefined {
  if (expect === undefined) return undefined;
  if (!isObject(expect) || typeof expect.outcome !== 'string')
    throw new AslError('input', 'the case\'s expect must be a result, such as {"outcome":"ok","changed":{}}');
  const { outcome, changed } = expect;
  return { outcome, after: changed === undefined ? undefined : overlay(start.clone(), changed) };
}

export function expectedText({ outcome, after }: Expectation, start: State): string {
  if (!after) return outcome;
  const names = changedRegisters(start, after).map(({ name }) => name);
  const bytes = after.memory.changesFrom(start.memory).reduce((sum, run) => sum + run.bytes.length, 0);
  const places = [...names.slice(0, 8), ...(names.length > 8 ? [`${names.length - 8} more registers`] : [])];
  if (bytes > 0) places.push(`${counted(bytes, 'byte')} of memory`);
  return `${outcome}, changing ${places.join(', ') || 'nothing'}`;
}

function registerDifferences(
  register: Register,
  got: State,
  expected: State,
  { shapes }: Setting,
): Difference[] {
  const shape = shapes.ofRegister(register);
  const values = [got, expected].map((state) => register.get(state));
  if (shape.kind !== 'vector') {
    const [mine, theirs] = values.map((value) => registerText(register, value));
    return [{ place: register.name, got: mine, expected: theirs }];
  }
  const [mine, theirs] = values.map((value) => laneTexts(registerBits(register, value, got), shape));
  return [...theirs.keys()]
    .filter((i) => mine[i] !== theirs[i])
    .map((i) => ({
      place: `${laneLabel(register.name, shape)}[${i}]`,
      got: `0x${mine[i] ?? 0}`,
      expected: `0x${theirs[i]}`,
    }));
}

function differences(got: State, expected: State, setting: Setting): Difference[] {
  const byte = (value: number | bigint): string => `0x${value.toString(16).padStart(2, '0')}`;
  return [
    ...changedRegisters(got, expected).flatMap((register) =>
      registerDifferences(register, got, expected, setting),
    ),
    ...expected.memory.changesFrom(got.memory).flatMap(({ address, bytes }) =>
      [...bytes].map((value, i) => {
        const at = address + BigInt(i);
        return { place: `mem[${hex(at)}]`, got: byte(got.memory.read(at, 1)), expected: byte(value) };
      }),
    ),
  ];
}

export function verdictLines(
  subject: Subject,
  expectation: Expectation,
  end: Moment,
  setting: Setting,
): Line[] {
  const { outcome } = end.ending!;
  if (outcome !== expectation.outcome)
    return wrap(
      [[`The case expects ${expectedText(expectation, subject.start)}.`, 'warning']],
      setting.columns,
    );
  const found =
    outcome === 'ok' && expectation.after ? differences(end.state, expectation.after, setting) : [];
  if (found.length === 0) return [['This is what the case expects.']];
  const rows = found
    .slice(0, DIFFERENCES_SHOWN)
    .flatMap(({ place, got, expected }) =>
      wrap([`${place} = ${got}, and the case expects `, [expected, 'warning']], setting.columns - 2),
    );
  if (found.length > DIFFERENCES_SHOWN)
    rows.push([[`... and ${found.length - DIFFERENCES_SHOWN} more`, 'faint']]);
  return [
    [[`This differs from what the case expects in ${counted(found.length, 'place')}:`, 'warning']],
    ...indented(rows, '  '),
  ];
}
