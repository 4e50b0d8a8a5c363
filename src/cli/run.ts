import { resultOf } from '../machine/cases.js';
import { fieldsOfTarget } from '../machine/element-size.js';
import { formatOpcode } from '../machine/execution.js';
import { runRoutine, type RoutineStep } from '../machine/routine.js';
import { hex } from '../machine/state-json.js';
import { resolveTargets } from '../machine/targets.js';
import type { InstructionFlags } from './options.js';
import { EXIT, printJson, reportError } from './output.js';
import { printStep, printTotal } from './run-report.js';
import { openMachine, openState } from './session.js';

/** A loop's later rounds are left out of the report, which ends with the total effect. */
const STEPS_SHOWN = 32;

export async function run(texts: string[], flags: InstructionFlags): Promise<void> {
  const start = openState(flags);
  const machine = await openMachine(flags);
  const targets = resolveTargets(machine.spec, texts, flags.field);
  const steps: object[] = [];
  let last: RoutineStep | undefined;
  let count = 0;
  for (last of runRoutine(machine, start, targets)) {
    if (flags.json) steps.push(stepJson(last));
    else if (count < Math.max(STEPS_SHOWN, targets.length) || last.execution.outcome !== 'ok')
      printStep(machine, last, count > 0);
    count++;
  }
  if (!last) return;
  const { execution, after, before } = last;
  if (flags.json) printJson({ ...resultOf(execution, start, after), steps });
  else if (count > 1) printTotal(start, execution.outcome === 'ok' ? after : before, count);
  if (execution.outcome !== 'unsupported' && execution.outcome !== 'error') return;
  if (!flags.json && execution.cause) reportError(execution.cause);
  process.exitCode = execution.cause?.kind === 'runtime' ? EXIT.finding : EXIT.unusable;
}

function stepJson({ target, before, after, execution, unknown }: RoutineStep): object {
  const { instruction, accesses, choices, cause } = execution;
  const fields = instruction
    ? [...fieldsOfTarget(instruction, target)].map(([name, { value }]) => [name, value])
    : [];
  return {
    pc: hex(before.pc),
    opcode: typeof target === 'number' ? formatOpcode(target) : undefined,
    encoding: instruction?.encoding.name,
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
  };
}
