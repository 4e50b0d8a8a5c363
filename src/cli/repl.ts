import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { cacheFolder } from '../host/cache.js';
import { readLines } from '../host/lines.js';
import { Workbench } from '../scripting/workbench.js';
import { printable } from '../parser/diagnostic.js';
import type { Dialect } from '../parser/source.js';
import type { MachineFlags, StateFlags } from './options.js';
import { note, reportError } from './output.js';
import { Dialogue } from './repl-dialogue.js';
import { openMachine, openState } from './session.js';

const HISTORY_SIZE = 1000;

export async function repl(flags: MachineFlags & StateFlags & { dialect?: Dialect }): Promise<void> {
  const machine = await openMachine(
    flags,
    { print: (text) => void process.stdout.write(printable(text)) },
    {},
    'unknown',
  );
  const interactive = process.stdin.isTTY === true;
  const dialogue = new Dialogue(
    new Workbench(machine, openState(flags, machine.origin), flags.dialect),
    interactive,
  );
  await (interactive ? converse(dialogue) : readPiped(dialogue, machine.limits.line));
  dialogue.flush();
}

async function readPiped(dialogue: Dialogue, limit: number): Promise<void> {
  for await (const lines of readLines(process.stdin, limit)) {
    for (const { text } of lines) {
      if (typeof text === 'string') dialogue.take(text);
      else reportError(text);
      if (dialogue.ended) return;
    }
  }
}

async function converse(dialogue: Dialogue): Promise<void> {
  note(':help lists the commands, Tab completes a name, and Ctrl-D leaves');
  const terminal = createInterface({
    input: process.stdin,
    output: process.stdout,
    completer: (line: string) => dialogue.complete(line),
    history: readHistory(),
    historySize: HISTORY_SIZE,
    removeHistoryDuplicates: true,
  });
  const prompt = (): void => {
    terminal.setPrompt(dialogue.waiting ? '...> ' : 'asl> ');
    terminal.prompt();
  };
  terminal.on('history', saveHistory);
  terminal.on('SIGINT', () => {
    dialogue.abandon();
    terminal.write(null, { ctrl: true, name: 'e' });
    terminal.write(null, { ctrl: true, name: 'u' });
    process.stdout.write('^C\n');
    prompt();
  });
  terminal.on('line', (line) => {
    if (dialogue.ended) return;
    dialogue.take(line);
    if (dialogue.ended) terminal.close();
    else prompt();
  });
  prompt();
  await new Promise((resolve) => terminal.once('close', resolve));
  if (!dialogue.ended) process.stdout.write('\n');
}

const historyFile = (): string => join(cacheFolder(), 'repl-history');

/** Newest first, as readline keeps it. */
function readHistory(): string[] {
  try {
    return printable(readFileSync(historyFile(), 'utf8')).split('\n').filter(Boolean).slice(0, HISTORY_SIZE);
  } catch {
    return [];
  }
}

function saveHistory(lines: string[]): void {
  try {
    mkdirSync(cacheFolder(), { recursive: true });
    writeFileSync(historyFile(), lines.join('\n'), { mode: 0o600 });
  } catch {
    // The history then lasts for this session only.
  }
}
