import {
  BIGINT,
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
import { resolveTargets } from '../code/arguments.js';
import type { Spec } from '../spec/spec.js';
import { Debugger } from './debugger.js';
import { Subject } from './engine/subject.js';
import { recordOf, resultAt, type TraceRecord, type TraceResult } from './trace/json.js';
import { tracePage } from './trace/page.js';
import { traceSteps } from './trace/steps.js';
import { render } from './view/text.js';

export type { TraceEffect, TraceRecord, TraceResult } from './trace/json.js';

/** An opcode, any text that `asl run` takes for one instruction, or the text of a program. */
export type Steppable = number | bigint | string | { readonly program: string };

export interface StepOptions extends MachineOptions {
  readonly state?: StateJson;
}

export interface TraceOptions extends StepOptions {
  /** How many calls deep to go. By default an instruction's own text is listed, or all of a program's. */
  readonly depth?: number;
}

function subjectOf(spec: Spec, what: Steppable, options: StepOptions): Subject {
  checkArgument('the spec', spec, SPEC);
  checkArgument('the instruction', what, either(NUMBER, BIGINT, TEXT, OBJECT));
  if (typeof what === 'object') checkArgument('the program', what.program, TEXT);
  options = checkedOptions(options);
  const runnable =
    typeof what === 'object'
      ? { program: aslSource('<program>', what.program) }
      : { target: typeof what === 'string' ? resolveTargets(spec, [what])[0] : readOpcode(what) };
  return new Subject(
    spec,
    options,
    runnable,
    stateFromJson(options.state ?? {}, new Machine(spec, options).origin),
  );
}

/** Hands over each executed statement as it runs, as `asl trace --json` prints it. */
export function trace(
  spec: Spec,
  what: Steppable,
  onRecord: (record: TraceRecord) => void,
  options: TraceOptions = {},
): TraceResult {
  checkArgument('onRecord', onRecord, FUNCTION);
  const subject = subjectOf(spec, what, options);
  return resultAt(
    subject,
    traceSteps(subject, options.depth, (step) => void onRecord(recordOf(subject, step)))!,
  );
}

/** The page that `asl trace --html` writes. */
export function traceHtml(spec: Spec, what: Steppable, options: TraceOptions = {}): string {
  return tracePage(subjectOf(spec, what, options), options.depth).html;
}

/** `asl step` for scripts. */
export class Stepper {
  private readonly debugger: Debugger;

  constructor(spec: Spec, what: Steppable, options: StepOptions = {}) {
    this.debugger = new Debugger(subjectOf(spec, what, options));
  }

  /** Runs one command, such as `next 3` or `print mask`, and gives the plain text that it shows. */
  command(line: string): string {
    checkArgument('the command', line, TEXT);
    return render(this.debugger.execute(line));
  }

  /** How many statements have begun. */
  get step(): number {
    return this.debugger.session.moment.index;
  }

  get state(): StateJson {
    return stateToJson(this.debugger.session.moment.state);
  }

  /** Undefined except at the end of the run. */
  get result(): TraceResult | undefined {
    const { subject, moment } = this.debugger.session;
    return moment.ending && resultAt(subject, moment);
  }
}
