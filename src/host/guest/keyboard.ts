/** Standard input as a serial line: what has come so far, with no waiting. */
import { spawnSync } from 'node:child_process';
import { readSync } from 'node:fs';
import { isatty } from 'node:tty';

const MOST_AT_ONCE = 4096;
let buffer: Uint8Array | undefined;

/** The guest echoes and edits. Ctrl-C still ends this program, and Node puts the terminal back as it exits. */
export function takeKeystrokes(): void {
  if (isatty(0))
    spawnSync('stty', ['-icanon', '-echo', '-icrnl'], { stdio: ['inherit', 'ignore', 'ignore'] });
}

/** Undefined at the end of the input. */
export function typedSoFar(): Uint8Array | undefined {
  // Opening the stream makes a pipe or a terminal non-blocking.
  if (!buffer) process.stdin.pause();
  buffer ??= new Uint8Array(MOST_AT_ONCE);
  const { stackTraceLimit } = Error;
  // Finding nothing is an error to Node, and is what happens nearly every time.
  Error.stackTraceLimit = 0;
  try {
    const count = readSync(0, buffer, 0, buffer.length, null);
    return count > 0 ? buffer.slice(0, count) : undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EAGAIN' ? new Uint8Array() : undefined;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
