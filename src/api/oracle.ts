import { aslSource } from '../host/asl-file.js';
import type { Spec } from '../spec/spec.js';
import { answerLine, CaseReader, readOpcode, resultOf, type Result } from '../cases/cases.js';
import { evaluate, formatValue } from '../scripting/evaluate.js';
import { formatOpcode } from '../machine/execution.js';
import { Machine, type MachineOptions } from '../machine/machine.js';
import { runProgram } from '../scripting/program.js';
import { runRoutine } from '../code/routine.js';
import { stateFromJson, type StateJson } from '../cases/state-json.js';
import { resolveTargets } from '../code/targets.js';

/** Runs a spec. States go in and results come out in the case format. Input that cannot be used throws an AslError. */
export class Oracle {
  private readonly machine: Machine;
  private printed = '';

  constructor(spec: Spec, options: MachineOptions = {}) {
    this.machine = new Machine(spec, options, { print: (text) => (this.printed += text) });
  }

  /** An instruction is an opcode, or any text that `asl run` takes. Several run in order, and branches are followed. */
  run(instructions: number | string | readonly (number | string)[], state: StateJson = {}): Result {
    const { machine } = this;
    const before = stateFromJson(state, machine.spec.isa);
    machine.refuseImpossible(before);
    if (typeof instructions === 'number') {
      const after = before.clone();
      return resultOf(machine.execute(after, readOpcode(instructions)), before, after);
    }
    const texts = [instructions]
      .flat()
      .map((each) => (typeof each === 'number' ? formatOpcode(readOpcode(each)) : each));
    let last;
    for (last of runRoutine(machine, before, resolveTargets(machine.spec, texts)));
    return last ? resultOf(last.execution, before, last.after) : { outcome: 'ok', changed: {} };
  }

  /** As `asl batch`: one result for each line that is a case, and an `error` result for one that cannot be used. */
  *batch(lines: Iterable<string>): Generator<Result> {
    const reader = new CaseReader(this.machine.spec.isa);
    let number = 0;
    for (const text of lines) {
      const result = answerLine(this.machine, reader, { number: ++number, text });
      if (result) yield result;
    }
  }

  /** The value of an expression in either dialect, as `asl eval` prints it. */
  evaluate(expression: string, state: StateJson = {}): string {
    const { type, value } = evaluate(this.machine, stateFromJson(state), expression);
    return formatValue(value, type);
  }

  /** Runs the `main` of a program in either dialect. */
  exec(program: string, state: StateJson = {}): { output: string; returned: string | undefined } {
    this.printed = '';
    this.machine.processor.state = stateFromJson(state);
    const result = runProgram(this.machine, aslSource('<program>', program));
    return { output: this.printed, returned: result === null ? undefined : formatValue(result) };
  }
}
