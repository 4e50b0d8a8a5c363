/** The stepper at a terminal: history, completion, and Ctrl-C in a long move. */
import { once } from 'node:events';
import { closeSync, constants, mkdirSync, openSync, readFileSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ReadStream } from 'node:tty';
import { cacheFolder } from '../host/cache.js';
import { AslError, printable } from '../parser/diagnostic.js';
import type { Debugger } from '../step/debugger.js';
import { render, type Line } from '../step/view/text.js';
import { colors, columns } from './output.js';
import { endOfGuestLine } from './step-guest.js';
import { PALETTE } from './step-subject.js';

export const PROMPT = '(asl) ';
const HINT = 'next runs a line, step goes into it, back undoes a step, and help has the rest.';
const COURSE_HINT = 'stepi runs an instruction, next a line of its text, and help has the rest.';
const HISTORY_SIZE = 500;
const CTRL_C = 3;

/** History and interruption are conveniences, so a read-only home or a missing /dev/tty is no error. */
function ifPossible<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** A move is synchronous, so keys must be polled for. Any others that were typed ahead go into `typed`. */
function pressedCtrlC(typed: Buffer[]): boolean {
  const descriptor = ifPossible(() => openSync('/dev/tty', constants.O_RDONLY | constants.O_NONBLOCK));
  if (descriptor === undefined) return false;
  const buffer = Buffer.alloc(256);
  const keys = buffer.subarray(0, ifPossible(() => readSync(descriptor, buffer)) ?? 0);
  closeSync(descriptor);
  if (keys.includes(CTRL_C)) typed.length = 0;
  else if (keys.length > 0) typed.push(keys);
  return keys.includes(CTRL_C);
}

export function openTerminal(): ReadStream {
  const descriptor = ifPossible(() => openSync('/dev/tty', 'r'));
  if (descriptor !== undefined) return new ReadStream(descriptor);
  throw new AslError('input', 'standard input held the code, and there is no terminal for the commands', {
    advice: 'put the code in a file',
  });
}

export async function converse(stepper: Debugger, input: ReadStream): Promise<void> {
  const historyFile = join(cacheFolder(), 'step-history');
  const saved = ifPossible(() => readFileSync(historyFile, 'utf8')) ?? '';
  const terminal = createInterface({
    input,
    output: process.stdout,
    prompt: colors.bold(PROMPT),
    completer: (line: string) => stepper.complete(line),
    history: printable(saved).split('\n').filter(Boolean).slice(0, HISTORY_SIZE),
    historySize: HISTORY_SIZE,
  });
  terminal.on('history', (history) =>
    ifPossible(() => {
      mkdirSync(cacheFolder(), { recursive: true });
      writeFileSync(historyFile, history.join('\n'));
    }),
  );
  terminal.on('SIGINT', () => {
    if (terminal.line === '')
      process.stdout.write(`\n${colors.dim('To leave, type quit or press Ctrl-D.')}\n`);
    terminal.write(null, { ctrl: true, name: 'e' });
    terminal.write(null, { ctrl: true, name: 'u' });
    terminal.prompt();
  });
  const typed: Buffer[] = [];
  Object.assign(stepper.session, { interrupted: () => pressedCtrlC(typed), numbersValues: true });
  const show = (lines: Line[]): void => {
    process.stdout.write(endOfGuestLine() + render(lines, PALETTE));
    terminal.prompt();
  };
  terminal.on('line', (line) => {
    if (stepper.hasQuit) return;
    stepper.session.columns = columns();
    const lines = stepper.execute(line);
    if (stepper.hasQuit) return terminal.close();
    show(lines);
    if (typed.length > 0) setImmediate(() => input.unshift(Buffer.concat(typed.splice(0))));
  });
  show([...stepper.opening(), [[stepper.session.course ? COURSE_HINT : HINT, 'faint']]]);
  await once(terminal, 'close');
  if (input !== process.stdin) input.destroy();
  if (!stepper.hasQuit) process.stdout.write('\n');
}
