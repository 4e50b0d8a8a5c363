import { disassembleAt } from '../code/disassemble.js';
import { resultOf } from '../cases/cases.js';
import { fieldsOfTarget } from '../cases/element-size.js';
import { caveatsOf } from '../machine/caveats.js';
import { formatOpcode } from '../machine/execution.js';
import type { Machine } from '../machine/machine.js';
import { runRoutine, type RoutineStep } from '../code/routine.js';
import { hex } from '../cases/state-json.js';
import { resolveTargets } from '../code/targets.js';
import type { State } from '../runtime/state.js';
import type { InstructionFlags } from './options.js';
import { EXIT, printJson } from './output.js';
import { printRoutine } from './run-report.js';
import { openMachine, openState } from './session.js';

export async function run(texts: string[], flags: InstructionFlags): Promise<void> {
  const machine = await openMachine(flags);
  const start = openState(flags, machine.origin);
  const targets = resolveTargets(machine.spec, texts, flags.field);
  const steps = runRoutine(machine, start, targets);
  const { execution } = flags.json
    ? printAsJson(machine, start, steps)
    : printRoutine(machine, steps, targets.length);
  if (execution.outcome === 'unsupported' || execution.outcome === 'error')
    process.exitCode = execution.cause?.kind === 'runtime' ? EXIT.finding : EXIT.unusable;
}

/** Gives the last step. */
function printAsJson(machine: Machine, start: State, routine: Iterable<RoutineStep>): RoutineStep {
  const steps: object[] = [];
  let last!: RoutineStep;
  for (last of routine) steps.push(stepJson(machine, last));
  printJson({ ...resultOf(last.execution, start, last.after), steps });
  return last;
}

function stepJson(machine: Machine, { target, before, after, execution, unknown }: RoutineStep): object {
  const { instruction, accesses, choices, cause } = execution;
  const notes = caveatsOf(execution, before, after);
  const fields = instruction
    ? [...fieldsOfTarget(instruction, target)].map(([name, { value }]) => [name, value])
    : [];
  const shown =
    instruction && typeof target === 'number'
      ? disassembleAt(machine.spec, target, before, instruction)
      : undefined;
  return {
    pc: hex(before.pc),
    opcode: typeof target === 'number' ? formatOpcode(target) : undefined,
    encoding: instruction?.encoding.name,
    assembly: shown?.derived ? shown.text : undefined,
    alias: shown?.alias?.encoding.name,
    fields: Object.fromEntries(fields),
    ...resultOf(execution, before, after),
    message: cause?.summary(),
    accesses: accesses.map((access) => ({
      ...access,
      address: hex(access.address),
      value: hex(access.value),
    })),
    choices,
    unknown,
    syndrome:
      execution.exception &&
      Object.fromEntries(execution.exception.fields().map(({ name, value }) => [name, hex(value)])),
    notes: notes.length > 0 ? notes : undefined,
  };
}
