/** The JSON Lines format of cases and results. */
import type { Line } from '../host/lines.js';
import { AslError } from '../parser/diagnostic.js';
import type { Isa } from '../runtime/isa.js';
import { blankState, type Origin, type State } from '../runtime/state.js';
import { caveatsOf } from '../machine/caveats.js';
import type { Execution, Outcome } from '../machine/execution.js';
import type { Machine } from '../machine/machine.js';
import { ONE_A_LINE, parseJson } from './json-text.js';
import type { Noter } from './settings.js';
import {
  changesBetween,
  checked,
  hex,
  isObject,
  isStateKey,
  overlay,
  shown,
  type Changes,
  type StateJson,
} from './state-json.js';

export { parseJson };

export interface Result {
  id?: string | number;
  outcome: Outcome;
  /** With `ok`, or an exception on `system`: exactly the registers and bytes whose value is different afterwards. */
  changed?: StateJson;
  /** With `unsupported`, `error` and `unpredictable`. */
  message?: string;
  /** With `unpredictable`: the behaviours that the page allows. */
  allowed?: readonly string[];
  /** On `linux` and `system`: the level that takes it, and what ESR and FAR say. */
  exception?: { el: number; esr: string; far?: string };
}

/** A result that has `changed` if its `outcome` is `ok`. */
export type RunResult =
  | (Omit<Result, 'outcome' | 'changed'> & { outcome: 'ok'; changed: Changes })
  | (Omit<Result, 'outcome' | 'changed'> & { outcome: Exclude<Outcome, 'ok'>; changed?: Changes });

/** Names a state, for later cases to give as their `base`. */
export interface Definition {
  define: string;
  base?: string;
  state?: StateJson;
}

export interface CaseJson {
  id?: string | number;
  opcode: string | number | bigint;
  base?: string;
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
  const isExact = typeof value === 'bigint' || (typeof value === 'string' && /^0x[0-9a-f]+$/i.test(value));
  const opcode = isExact ? Number(value) : value;
  if (typeof opcode === 'number' && opcode >>> 0 === opcode) return opcode;
  throw new AslError(
    'input',
    `opcode must be 32 bits in hexadecimal, such as "0xd503201f", but is ${value === undefined ? 'missing' : shown(value)}`,
  );
}

const LINE_KEYS = new Set(['id', 'opcode', 'asm', 'state', 'base', 'define', 'expect', 'actual', 'traits']);
const MEANS_STATE =
  /^(stat|sate|staet|states|regs|registers|memory|inputs?|before|(pre|init|initial|start)(_?state)?)$/i;

/** Other keys are the user's own, and are ignored. One that is meant as state must not be, or the case would run from zeros. */
function refuseMisplaced(key: string, line: Record<string, unknown>, isa: Isa): void {
  const lower = key.toLowerCase();
  const refuse = (advice: string): never => {
    throw new AslError('input', `a case has no key ${shown(key)}`, { advice });
  };
  if (['state', 'base', 'expect'].includes(lower) && line[lower] === undefined) refuse(`write "${lower}"`);
  if (isStateKey(key, isa)) refuse(`put it inside the state, as in "state": {${shown(key)}: …}`);
  if (line.state === undefined && isObject(line[key]) && MEANS_STATE.test(key)) refuse('write "state"');
}

/** Reads lines in order, and remembers the states that they define. */
export class CaseReader {
  /** A definition that failed stays as its error, so that no case runs on an earlier state of that name. */
  private readonly defined = new Map<unknown, State | AslError>();

  /** Each state starts from `origin`, unless it has a base. */
  constructor(private readonly origin?: Origin) {}

  /** Undefined for a blank line, a comment or a definition. */
  read(line: string): Case | BadCase | undefined {
    return /^\s*($|\/\/|#|```)/.test(line) ? undefined : this.entryOf(() => parseJson(line));
  }

  readObject(json: unknown): Case | BadCase | undefined {
    return this.entryOf(() => json);
  }

  private entryOf(parse: () => unknown): Case | BadCase | undefined {
    let id: Result['id'];
    try {
      const json = parse();
      if (!isObject(json))
        throw new AslError('input', `a case must be an object, but is ${shown(json)}`, {
          advice: Array.isArray(json) ? ONE_A_LINE : undefined,
        });
      if (typeof json.id === 'string' || typeof json.id === 'number') id = json.id;
      if (json.define !== undefined) return this.define(json);
      return { id, opcode: readOpcode(json.opcode), state: checked(this.stateOf(json)), json };
    } catch (error) {
      if (!(error instanceof AslError)) throw error;
      return { id, error };
    }
  }

  /** A new state: the line's `state` laid over its `base`. */
  stateOf(line: Record<string, unknown>): State {
    const { base, state = {} } = line;
    const start = base === undefined ? blankState(this.origin) : this.defined.get(base);
    if (!start) throw new AslError('input', `no state ${shown(base)} has been defined`);
    if (start instanceof AslError)
      throw new AslError('input', `the state ${shown(base)} cannot be used: ${start.message}`);
    const result = overlay(start.clone(), state);
    for (const key in line) if (!LINE_KEYS.has(key)) refuseMisplaced(key, line, result.isa);
    return result;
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
  { outcome, cause, allowed, exception }: Pick<Execution, 'outcome' | 'cause' | 'allowed' | 'exception'>,
  before: State,
  after: State,
): RunResult {
  if (outcome === 'ok') return { outcome, changed: changesBetween(before, after) };
  if (exception) {
    const { el, esr, far, taken } = exception;
    const changed = taken ? { changed: changesBetween(before, after) } : {};
    return {
      outcome,
      exception: { el, esr: hex(esr), ...(far !== undefined && { far: hex(far) }) },
      ...changed,
    };
  }
  if (outcome === 'unpredictable') return { outcome, message: cause?.summary(), allowed };
  return outcome === 'unsupported' || outcome === 'error'
    ? { outcome, message: cause?.summary() }
    : { outcome };
}

export function runCase(
  machine: Machine,
  { id, opcode, state }: Pick<Case, 'id' | 'opcode' | 'state'>,
  tell?: Noter,
): RunResult {
  const after = state.clone();
  const execution = machine.executeQuickly(after, opcode);
  if (tell) caveatsOf(execution, state, after).forEach((caveat) => tell(caveat));
  return { id, ...resultOf(execution, state, after) };
}

/** What `asl batch` answers: nothing for a blank line or a definition. `place` is for an error's message. */
export function answer(
  machine: Machine,
  entry: Case | BadCase | undefined,
  place: string,
  tell?: Noter,
): RunResult | undefined {
  if (entry && 'error' in entry)
    return { id: entry.id, outcome: 'error', message: `${place}: ${entry.error.summary()}` };
  return entry && runCase(machine, entry, tell);
}

export function answerLine(
  machine: Machine,
  reader: CaseReader,
  { number, text }: Line,
  tell?: Noter,
): RunResult | undefined {
  const entry = typeof text === 'string' ? reader.read(text) : { id: undefined, error: text };
  return answer(machine, entry, `line ${number}`, tell);
}
