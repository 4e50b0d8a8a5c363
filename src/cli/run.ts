import type { Code } from '../code/code.js';
import { runResultOf, stepJson } from '../code/run/json.js';
import { lastExecution, runRoutine, type RoutineResult } from '../code/run/routine.js';
import type { Machine } from '../machine/machine.js';
import { openCode } from './code.js';
import type { CodeFlags } from './options.js';
import { EXIT, note, printJson } from './output.js';
import { withCount } from './progress.js';
import { printRoutine } from './run-summary.js';

export async function run(words: string[], flags: CodeFlags): Promise<void> {
  const { machine, code } = await openCode(words, flags);
  const { outcome, cause } = lastExecution(
    flags.json ? printAsJson(machine, code) : printRoutine(machine, code),
  );
  if (outcome === 'unsupported' || outcome === 'error')
    process.exitCode = cause?.kind === 'runtime' ? EXIT.finding : EXIT.unusable;
}

function printAsJson(machine: Machine, code: Code): RoutineResult {
  const steps: object[] = [];
  const result = withCount('instructions', (progress) =>
    runRoutine(machine, code, { step: (step) => steps.push(stepJson(machine, step)), progress }),
  );
  result.notes.forEach(note);
  printJson({ ...runResultOf(code, result), steps });
  return result;
}
