/** The JSON Lines format of cases and results. */
import type { Line } from '../host/lines.js';
import { plainPunctuation } from '../host/text.js';
import { AslError } from '../parser/diagnostic.js';
import type { Isa } from '../runtime/isa.js';
import { blankState, type State } from '../runtime/state.js';
import type { Execution, Outcome } from '../machine/execution.js';
import type { Machine } from '../machine/machine.js';
import { changesBetween, checked, isObject, overlay, shown, type StateJson } from './state-json.js';

export interface Result {
  id?: string | number;
  outcome: Outcome;
  /** With `ok`: exactly the registers and bytes whose value is different afterwards. */
  changed?: StateJson;
  /** With `unsupported`, `error` and `unpredictable`. */
  message?: string;
  /** With `unpredictable`: the behaviours that the page allows. */
  allowed?: readonly string[];
}

export interface CaseJson {
  id?: string | number;
  opcode: string | number;
  state?: StateJson;
  expect?: Result;
}

/** A case that is ready to run. */
export interface Case {
  readonly id: Result['id'];
  readonly opcode: number;
  readonly state: State;
  /** The line as written, for keys such as `expect`. */
  readonly json: Record<string, unknown>;
}

/** A line that cannot be used, with its id if it got so far. */
export interface BadCase {
  readonly id: Result['id'];
  readonly error: AslError;
}

export function readOpcode(value: unknown): number {
  const opcode = typeof value === 'string' && /^0x[0-9a-f]+$/i.test(value) ? Number(value) : value;
  if (typeof opcode === 'number' && opcode >>> 0 === opcode) return opcode;
  throw new AslError(
    'input',
    `opcode must be 32 bits in hexadecimal, such as "0xd503201f", but is ${value === undefined ? 'missing' : shown(value)}`,
  );
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    try {
      return JSON.parse(plainPunctuation(text));
    } catch {
      throw new AslError('input', `this is not JSON: ${(error as Error).message.replace(/\s+/g, ' ')}`);
    }
  }
}

/** Reads lines in order, and remembers the states that they define. */
export class CaseReader {
  /** A definition that failed stays as its error, so that no case runs on an earlier state of that name. */
  private readonly defined = new Map<unknown, State | AslError>();

  /** `isa` is that of a state that does not say. */
  constructor(private readonly isa?: Isa) {}

  /** Undefined for a blank line or a definition. */
  read(line: string): Case | BadCase | undefined {
    if (line.trim() === '') return undefined;
    let id: Result['id'];
    try {
      const json = parseJson(line);
      if (!isObject(json)) throw new AslError('input', `a case must be an object, but is ${shown(json)}`);
      if (typeof json.id === 'string' || typeof json.id === 'number') id = json.id;
      if (json.define !== undefined) return this.define(json);
      return { id, opcode: readOpcode(json.opcode), state: checked(this.stateOf(json)), json };
    } catch (error) {
      if (!(error instanceof AslError)) throw error;
      return { id, error };
    }
  }

  /** A new state: the line's `state` laid over its `base`. */
  stateOf({ base, state = {} }: Record<string, unknown>): State {
    const start = base === undefined ? blankState(this.isa) : this.defined.get(base);
    if (!start) throw new AslError('input', `no state ${shown(base)} has been defined`);
    if (start instanceof AslError)
      throw new AslError('input', `the state ${shown(base)} cannot be used: ${start.message}`);
    return overlay(start.clone(), state);
  }

  private define(json: Record<string, unknown>): undefined {
    if (typeof json.define !== 'string')
      throw new AslError('input', `define must be a name, but is ${shown(json.define)}`);
    try {
      this.defined.set(json.define, this.stateOf(json));
    } catch (error) {
      if (error instanceof AslError) this.defined.set(json.define, error);
      throw error;
    }
    return undefined;
  }
}

export function resultOf(
  { outcome, cause, allowed }: Pick<Execution, 'outcome' | 'cause' | 'allowed'>,
  before: State,
  after: State,
): Result {
  if (outcome === 'ok') return { outcome, changed: changesBetween(before, after) };
  if (outcome === 'unpredictable') return { outcome, message: cause?.summary(), allowed };
  return outcome === 'unsupported' || outcome === 'error'
    ? { outcome, message: cause?.summary() }
    : { outcome };
}

export function runCase(
  machine: Machine,
  { id, opcode, state }: Pick<Case, 'id' | 'opcode' | 'state'>,
): Result {
  const after = state.clone();
  return { id, ...resultOf(machine.execute(after, opcode), state, after) };
}

/** What `asl batch` answers to one line: nothing for a blank line or a definition. */
export function answerLine(machine: Machine, reader: CaseReader, { number, text }: Line): Result | undefined {
  const entry = typeof text === 'string' ? reader.read(text) : { id: undefined, error: text };
  if (entry && 'error' in entry)
    return { id: entry.id, outcome: 'error', message: `line ${number}: ${entry.error.summary()}` };
  return entry && runCase(machine, entry);
}
