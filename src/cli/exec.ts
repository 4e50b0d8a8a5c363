import { readAslFile } from '../host/asl-file.js';
import { runProgram } from '../machine/program.js';
import { printable } from '../parser/diagnostic.js';
import type { Dialect } from '../parser/source.js';
import { format } from '../runtime/value.js';
import type { MachineFlags, StateFlags } from './options.js';
import { EXIT, note, writeNow } from './output.js';
import { openMachine, openState } from './session.js';

export async function exec(
  file: string,
  flags: MachineFlags & StateFlags & { dialect?: Dialect },
): Promise<void> {
  const machine = await openMachine(flags, { print: (text) => writeNow(printable(text)) });
  machine.processor.state = openState(flags);
  const result = runProgram(machine, readAslFile(file, machine.limits.file, flags.dialect));
  if (result === null || result === 0) return;
  note(`main returned ${format(result)}`);
  process.exitCode = EXIT.finding;
}
