import {
  BIGINT,
  bindMethods,
  BYTES,
  checkArgument,
  checkedOptions,
  either,
  FUNCTION,
  NUMBER,
  OBJECT,
  SPEC,
  TEXT,
} from '../host/arguments.js';
import { aslSource } from '../host/asl-file.js';
import { readOpcode } from '../cases/cases.js';
import { Machine, type MachineOptions } from '../machine/machine.js';
import { stateFromJson, stateToJson, type StateJson } from '../cases/state-json.js';
import { givenInJson } from '../code/given.js';
import { loadCode } from '../code/load.js';
import type { Spec } from '../spec/spec.js';
import type { Course } from './course/course.js';
import { Debugger } from './debugger.js';
import { Subject } from './engine/subject.js';
import { openLoaded } from './open.js';
import { traceRecords, turnOf } from './trace/course.js';
import { resultAt, type TraceRecord, type TraceResult } from './trace/json.js';
import { tracePage } from './trace/page.js';
import { render } from './view/text.js';

export type { TraceEffect, TraceRecord, TraceResult } from './trace/json.js';

/** An opcode, any text that `asl run` takes, the bytes of a file that it takes, or the text of an ASL program. */
export type Steppable = number | bigint | string | Uint8Array | { readonly program: string };

export interface StepOptions extends MachineOptions {
  readonly state?: StateJson;
  /** The function of the code to call, as `--call` names it. */
  readonly call?: string;
}

export interface TraceOptions extends StepOptions {
  /** How many calls deep to go. By default an instruction's own text is listed, or all of a program's. */
  readonly depth?: number;
}

function open(spec: Spec, what: Steppable, given: StepOptions): Subject | Course {
  checkArgument('the spec', spec, SPEC);
  checkArgument('the instruction', what, either(NUMBER, BIGINT, TEXT, BYTES, OBJECT));
  const { state: json = {}, call, ...options } = checkedOptions(given);
  const machine = new Machine(spec, options);
  const state = stateFromJson(json, machine.origin);
  if (typeof what === 'string' || what instanceof Uint8Array) {
    const input = typeof what === 'string' ? what : { name: 'the code', bytes: what };
    return openLoaded(machine, loadCode(machine, [input], { state, call, given: givenInJson(json) }));
  }
  if (typeof what !== 'object') return new Subject(spec, options, { target: readOpcode(what) }, state);
  checkArgument('the program', what.program, TEXT);
  return new Subject(spec, options, { program: aslSource('<program>', what.program) }, state);
}

/** Hands over each executed statement as it runs, as `asl trace --json` prints it. */
export function trace(
  spec: Spec,
  what: Steppable,
  onRecord: (record: TraceRecord) => void,
  options: TraceOptions = {},
): TraceResult {
  checkArgument('onRecord', onRecord, FUNCTION);
  const run = open(spec, what, options);
  return resultAt(run, traceRecords(run, options.depth, onRecord));
}

/** The page that `asl trace --html` writes. Of several instructions, it shows the first. */
export function traceHtml(spec: Spec, what: Steppable, options: TraceOptions = {}): string {
  return tracePage(turnOf(open(spec, what, options)), options.depth).html;
}

/** `asl step` for scripts. */
export class Stepper {
  private readonly debugger: Debugger;

  constructor(spec: Spec, what: Steppable, options: StepOptions = {}) {
    this.debugger = new Debugger(open(spec, what, options));
    bindMethods(this, 'command');
  }

  /** Runs one command, such as `next 3` or `print mask`, and gives the plain text that it shows. */
  command(line: string): string {
    checkArgument('the command', line, TEXT);
    return render(this.debugger.execute(line));
  }

  /** How many instructions came before this one. */
  get instruction(): number {
    return this.debugger.session.time;
  }

  /** How many of its statements have begun. */
  get step(): number {
    return this.debugger.session.moment.index;
  }

  get state(): StateJson {
    return stateToJson(this.debugger.session.moment.state);
  }

  /** Undefined except at the end of the run. */
  get result(): TraceResult | undefined {
    const { subject, course, moment, isAtEnd } = this.debugger.session;
    return isAtEnd ? resultAt(course ?? subject, moment) : undefined;
  }
}
