/** A case's `expect`, beside what the pseudocode did. */
import { scalarText } from '../../cases/display.js';
import { OUTCOMES } from '../../machine/execution.js';
import { hex, isObject, overlay } from '../../cases/state-json.js';
import { AslError } from '../../parser/diagnostic.js';
import { changedRegisters, type Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Moment } from '../engine/moment.js';
import type { Subject } from '../engine/subject.js';
import { laneTexts } from './lanes.js';
import { counted, indented, wrap, type Line } from './text.js';
import { laneLabel, registerBits, type Setting } from './values.js';

/** What the case expects, and in a reproducer what the model gave. */
export type Expectation = readonly Claim[];

interface Claim {
  readonly whose: 'the case expects' | 'the model gave';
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

export function readExpectation(json: Record<string, unknown>, start: State): Expectation {
  const keys = [
    ['expect', 'the case expects'],
    ['actual', 'the model gave'],
  ] as const;
  return keys.flatMap(([key, whose]) => {
    const result = json[key];
    if (result === undefined) return [];
    if (!isObject(result) || !OUTCOMES.some((outcome) => outcome === result.outcome))
      throw new AslError(
        'input',
        `the case's ${key} must be a result, such as {"outcome":"ok","changed":{}}`,
      );
    const { outcome, changed } = result;
    return [
      {
        whose,
        outcome: String(outcome),
        after: changed === undefined ? undefined : overlay(start.clone(), changed),
      },
    ];
  });
}

function claimText({ outcome, after }: Claim, start: State): string {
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
    const [mine, theirs] = values.map((value) => scalarText(register, value));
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

function comparison(
  claim: Claim,
  outcome: string,
  state: State | undefined,
  start: State,
  setting: Setting,
): Line[] {
  const { whose, after } = claim;
  if (outcome !== claim.outcome)
    return wrap([[`But ${whose} ${claimText(claim, start)}.`, 'warning']], setting.columns);
  const found = outcome === 'ok' && state && after ? differences(state, after, setting) : [];
  if (found.length === 0) return [[`This is what ${whose}.`]];
  const rows = found
    .slice(0, DIFFERENCES_SHOWN)
    .flatMap(({ place, got, expected }) =>
      wrap([`${place} = ${got}, and ${whose} `, [expected, 'warning']], setting.columns - 2),
    );
  if (found.length > DIFFERENCES_SHOWN)
    rows.push([[`... and ${found.length - DIFFERENCES_SHOWN} more`, 'faint']]);
  return [
    [[`This differs from what ${whose} in ${counted(found.length, 'place')}:`, 'warning']],
    ...indented(rows, '  '),
  ];
}

/** Before the run: what is expected, and where the model went another way, which is what to watch. */
export function forecastLines({ start }: Subject, [first, second]: Expectation, setting: Setting): Line[] {
  if (!first) return [];
  const sentence = `${first.whose.replace('t', 'T')} ${claimText(first, start)}.`;
  return [
    ...wrap([sentence], setting.columns),
    ...(second ? comparison(second, first.outcome, first.after, start, setting) : []),
  ];
}

export function verdictLines(
  { start }: Subject,
  expectation: Expectation,
  end: Moment,
  setting: Setting,
): Line[] {
  return expectation.flatMap((claim) => comparison(claim, end.ending!.outcome, end.state, start, setting));
}
