/** All printing goes through here, so that control characters in a spec or a case never reach the terminal. */
import { once } from 'node:events';
import { writeSync } from 'node:fs';
import picocolors from 'picocolors';
import { printable, type AslError } from '../parser/diagnostic.js';

export const EXIT = { answer: 0, finding: 1, unusable: 2 } as const;

function colorsFor(stream: NodeJS.WriteStream): ReturnType<typeof picocolors.createColors> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const forced = FORCE_COLOR !== undefined && FORCE_COLOR !== '0';
  return picocolors.createColors(!NO_COLOR && (forced || (stream.isTTY === true && TERM !== 'dumb')));
}

export const colors = colorsFor(process.stdout);
export const noteColors = colorsFor(process.stderr);

export function columns(): number {
  return Math.min(process.stdout.columns || 80, 120);
}

export function print(text: string, paint: (text: string) => string = String): void {
  process.stdout.write(`${paint(printable(text))}\n`);
}

/** JSON escapes most control characters, but not these. */
export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function printJson(value: unknown): void {
  process.stdout.write(`${toJson(value)}\n`);
}

/** Waits for a slow reader, so that output does not pile up in memory. */
export async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

export function note(text: string): void {
  process.stderr.write(`${noteColors.cyan('note')}: ${printable(text)}\n`);
}

export function reportError(error: AslError): void {
  const [heading, ...rest] = error.report().split('\n');
  process.stderr.write(`${[noteColors.bold(noteColors.red(heading)), ...rest].join('\n')}\n`);
}

/** For output from a long synchronous run, which would otherwise queue in memory and never see a closed pipe. */
export function writeNow(text: string, descriptor = 1): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE') process.exit(process.exitCode);
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
