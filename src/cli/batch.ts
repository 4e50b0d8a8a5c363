import { readLines, type Line } from '../host/lines.js';
import { CaseReader, runCase, type Result } from '../machine/cases.js';
import type { Machine } from '../machine/machine.js';
import type { MachineFlags } from './options.js';
import { toJson, write } from './output.js';
import { openMachine } from './session.js';

export async function batch(flags: MachineFlags): Promise<void> {
  const machine = await openMachine(flags);
  const reader = new CaseReader();
  for await (const lines of readLines(process.stdin, machine.limits.line)) {
    for (const line of lines) {
      const result = resultOfLine(machine, reader, line);
      if (result) await write(`${toJson(result)}\n`);
    }
  }
}

function resultOfLine(machine: Machine, reader: CaseReader, { number, text }: Line): Result | undefined {
  const entry = typeof text === 'string' ? reader.read(text) : { id: undefined, error: text };
  if (entry && 'error' in entry)
    return { id: entry.id, outcome: 'error', message: `line ${number}: ${entry.error.summary()}` };
  return entry && runCase(machine, entry);
}
