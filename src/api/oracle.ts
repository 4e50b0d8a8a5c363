import {
  BIGINT,
  bindMethods,
  BYTES,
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
  answerLine,
  CaseReader,
  readOpcode,
  resultOf,
  type CaseJson,
  type Definition,
  type RunResult,
} from '../cases/cases.js';
import { evaluate, formatValue } from '../scripting/evaluate.js';
import { formatOpcode } from '../machine/execution.js';
import { idleIncludeNotes } from '../machine/idle-includes.js';
import { Machine, type MachineOptions } from '../machine/machine.js';
import { runProgram } from '../scripting/program.js';
import { givenInJson } from '../code/given.js';
import { originFor } from '../code/choose-isa.js';
import type { Code } from '../code/code.js';
import { loadCode, type CodeInput } from '../code/load.js';
import { runResultOf, type CodeResult } from '../code/run/json.js';
import { lastExecution, runRoutine } from '../code/run/routine.js';
import { entriesOf } from '../cases/entries.js';
import { stateFromJson, type StateInput } from '../cases/state-json.js';

export interface RunOptions {
  readonly state?: StateInput;
  /** The function to call, by name or by address. It is given a stack. */
  readonly call?: string;
}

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
    bindMethods(this, 'run', 'runCode', 'batch', 'evaluate', 'exec');
  }

  /** Names each included definition that replaces nothing, and that no loaded text uses. */
  get notes(): string[] {
    return idleIncludeNotes(this.machine);
  }

  /** Several instructions run in order, and branches are followed. */
  run(instructions: Runnable | readonly Runnable[], state: StateInput = {}): RunResult {
    const { machine } = this;
    if (typeof instructions === 'number' || typeof instructions === 'bigint') {
      const before = stateFromJson(state, machine.origin);
      machine.refuseImpossible(before);
      const after = before.clone();
      return resultOf(machine.executeQuickly(after, readOpcode(instructions)), before, after);
    }
    checkArgument('the instruction', instructions, either(RUNNABLE, listOf(RUNNABLE)));
    const texts = [instructions]
      .flat()
      .map((each) => (typeof each === 'string' ? each : formatOpcode(readOpcode(each))));
    if (texts.length === 0)
      return (machine.refuseImpossible(stateFromJson(state, machine.origin)), { outcome: 'ok', changed: {} });
    const code = this.load(texts, { state });
    const result = runRoutine(machine, code);
    return resultOf(lastExecution(result), code.start, result.last);
  }

  /** As `asl run`, with all that it says of a run. Give text, or the bytes of a file; several object files are linked. */
  runCode(
    code: string | Uint8Array | readonly (string | Uint8Array)[],
    options: RunOptions = {},
  ): CodeResult {
    const shape = either(TEXT, BYTES);
    checkArgument('the code', code, either(shape, listOf(shape)));
    const inputs = (Array.isArray(code) ? code : [code]).map((each: string | Uint8Array) =>
      typeof each === 'string' ? each : { name: 'the code', bytes: each },
    );
    const loaded = this.load(inputs, checkedOptions(options));
    return runResultOf(loaded, runRoutine(this.machine, loaded));
  }

  /** As `asl batch`: one result for each case, and an `error` result for one that cannot be used. */
  *batch(cases: Iterable<string | CaseJson | Definition>): Generator<RunResult> {
    checkArgument('the cases', cases, CASES);
    const reader = new CaseReader(this.machine.origin);
    let number = 0;
    if (typeof cases === 'string') {
      for (const line of entriesOf(cases)) {
        const result = answerLine(this.machine, reader, line);
        if (result) yield result;
      }
      return;
    }
    for (const each of cases) {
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

  private load(inputs: readonly CodeInput[], { state: json = {}, call }: RunOptions): Code {
    const state = stateFromJson(json, originFor(this.machine, inputs));
    this.machine.refuseImpossible(state);
    return loadCode(this.machine, inputs, { state, call, given: givenInJson(json) });
  }
}
