import { parentPort, workerData } from 'node:worker_threads';
import { readAslFile } from '../host/asl-file.js';
import { runProgram } from '../scripting/program.js';
import { AslError, printable } from '../parser/diagnostic.js';
import { format } from '../runtime/value.js';
import type { ExecEnding, ExecJob } from './exec.js';
import { writeNow } from './output.js';
import { plural } from './phrases.js';
import { limitsOf, openMachine, openState } from './session.js';

const ERRORS_SHOWN = 20;

function reportTypeErrors(errors: readonly AslError[], file: string, strict = false): void {
  for (const error of errors.slice(0, ERRORS_SHOWN))
    writeNow(`${error.report(strict ? undefined : 'warning')}\n\n`, 2);
  if (errors.length > ERRORS_SHOWN)
    writeNow(`... and ${errors.length - ERRORS_SHOWN} more; 'asl check --all' lists them\n\n`, 2);
  if (strict && errors.length > 0)
    throw new AslError('type', `${file} has ${plural(errors.length, 'type error')}`, {
      advice: 'without --strict it runs regardless',
    });
}

async function perform({ file, flags }: ExecJob): Promise<ExecEnding> {
  try {
    const program = readAslFile(file, limitsOf(flags).file, flags.dialect);
    const machine = await openMachine(flags, { print: (text) => writeNow(printable(text)) }, {}, [
      program.text,
    ]);
    machine.processor.state = openState(flags, machine.origin);
    const result = runProgram(machine, program, (errors) => reportTypeErrors(errors, file, flags.strict));
    return {
      returned:
        result === null
          ? '0'
          : typeof result === 'object'
            ? 'a value other than 0'
            : format(result).slice(0, 40),
    };
  } catch (error) {
    if (!(error instanceof AslError)) throw error;
    return { error: { kind: error.kind, message: error.message, details: error.details } };
  }
}

parentPort?.postMessage(await perform(workerData));
