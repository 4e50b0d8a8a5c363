import { setFlagsFromString } from 'node:v8';
import { answerLine, CaseReader } from '../cases/cases.js';
import { readEntries } from '../cases/entries.js';
import type { MachineFlags } from './options.js';
import { note, toJson, write } from './output.js';
import { openMachine } from './session.js';

export async function batch(flags: MachineFlags): Promise<void> {
  const machine = await openMachine(flags);
  // Left to itself, V8 lets a long run's garbage grow to several times what is in use.
  setFlagsFromString('--heap-growing-percent=25');
  const reader = new CaseReader(machine.origin);
  const told = new Set<string>();
  const tellOnce = (caveat: string): void => {
    if (!told.has(caveat)) note(caveat);
    told.add(caveat);
  };
  for await (const lines of readEntries(process.stdin, machine.limits.line)) {
    for (const line of lines) {
      const result = answerLine(machine, reader, line, tellOnce);
      if (result) await write(`${toJson(result)}\n`);
    }
  }
  // V8 takes cached bytecode only if its flags are as they were when that was saved.
  setFlagsFromString('--heap-growing-percent=0');
}
