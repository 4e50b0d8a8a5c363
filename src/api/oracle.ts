import {
  BIGINT,
  checkArgument,
  checkedOptions,
  either,
  listOf,
  NUMBER,
  SPEC,
  TEXT,
  type Shape,
} from '../host/arguments.js';
import { aslSource } from '../host/asl-file.js';
import type { Spec } from '../spec/spec.js';
import {
  answer,
  CaseReader,
  readOpcode,
  resultOf,
  type CaseJson,
  type Definition,
  type RunResult,
} from '../cases/cases.js';
import { evaluate, formatValue } from '../scripting/evaluate.js';
import { formatOpcode } from '../machine/execution.js';
import { Machine, type MachineOptions } from '../machine/machine.js';
import { runProgram } from '../scripting/program.js';
import { runRoutine } from '../code/routine.js';
import { stateFromJson, type StateInput } from '../cases/state-json.js';
import { resolveTargets } from '../code/targets.js';

/** An opcode, or any text that `asl run` takes. */
export type Runnable = number | bigint | string;

const RUNNABLE = either(NUMBER, BIGINT, TEXT);
const CASES: Shape = {
  wanted: 'a list of lines or objects',
  fits: (value) => typeof (value as Iterable<unknown> | null)?.[Symbol.iterator] === 'function',
};

/** Runs a spec. States go in and results come out in the case format. Input that cannot be used throws an AslError. */
export class Oracle {
  private readonly machine: Machine;
  private printed = '';

  constructor(spec: Spec, options: MachineOptions = {}) {
    checkArgument('the spec', spec, SPEC);
    this.machine = new Machine(spec, checkedOptions(options), { print: (text) => (this.printed += text) });
  }

  /** Several instructions run in order, and branches are followed. */
  run(instructions: Runnable | readonly Runnable[], state: StateInput = {}): RunResult {
    const { machine } = this;
    const before = stateFromJson(state, machine.origin);
    machine.refuseImpossible(before);
    if (typeof instructions === 'number' || typeof instructions === 'bigint') {
      const after = before.clone();
      return resultOf(machine.execute(after, readOpcode(instructions)), before, after);
    }
    checkArgument('the instruction', instructions, either(RUNNABLE, listOf(RUNNABLE)));
    const texts = [instructions]
      .flat()
      .map((each) => (typeof each === 'string' ? each : formatOpcode(readOpcode(each))));
    let last;
    for (last of runRoutine(machine, before, resolveTargets(machine.spec, texts)));
    return last ? resultOf(last.execution, before, last.after) : { outcome: 'ok', changed: {} };
  }

  /** As `asl batch`: one result for each case, and an `error` result for one that cannot be used. */
  *batch(cases: Iterable<string | CaseJson | Definition>): Generator<RunResult> {
    checkArgument('the cases', cases, CASES);
    const reader = new CaseReader(this.machine.origin);
    let number = 0;
    for (const each of typeof cases === 'string' ? cases.split('\n') : cases) {
      const isLine = typeof each === 'string';
      const entry = isLine ? reader.read(each) : reader.readObject(each);
      const result = answer(this.machine, entry, `${isLine ? 'line' : 'case'} ${++number}`);
      if (result) yield result;
    }
  }

  /** The value of an expression in either dialect, as `asl eval` prints it. */
  evaluate(expression: string, state: StateInput = {}): string {
    checkArgument('the expression', expression, TEXT);
    const { type, value } = evaluate(this.machine, stateFromJson(state, this.machine.origin), expression);
    return formatValue(value, type);
  }

  /** Runs the `main` of a program in either dialect. */
  exec(program: string, state: StateInput = {}): { output: string; returned: string | undefined } {
    checkArgument('the program', program, TEXT);
    this.printed = '';
    this.machine.processor.state = stateFromJson(state, this.machine.origin);
    const result = runProgram(this.machine, aslSource('<program>', program));
    return { output: this.printed, returned: result === null ? undefined : formatValue(result) };
  }
}
