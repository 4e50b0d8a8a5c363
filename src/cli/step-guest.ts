/** From the command line to a whole program under the debugger. Its standard input is not the debugger's. */
import { closeSync, openSync, readSync } from 'node:fs';
import { isElf, readElf } from '../code/elf/reader.js';
import { kindOfPath, readBytes } from '../host/files.js';
import { NodeWorld, type WorldOptions } from '../host/guest/node-world.js';
import type { Handle } from '../host/guest/world.js';
import { boardGuest, linuxGuest, type Guest } from '../step/course/guest.js';
import { openBoard } from './board.js';
import { openProcess } from './guest.js';
import { note } from './output.js';
import { limitsOf } from './session.js';
import type { StepFlags } from './step-flags.js';

/** The debugger has the terminal in raw mode, and the program expects a line. */
function readTerminal(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  process.stdin.setRawMode(false);
  const descriptor = openSync('/dev/tty', 'r');
  try {
    return bytes.slice(0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
    process.stdin.setRawMode(true);
  }
}

let isMidLine = false;

/** A line break, if the program has left its last line unfinished. */
export function endOfGuestLine(): string {
  const end = isMidLine ? '\n' : '';
  isMidLine = false;
  return end;
}

class DebuggedWorld extends NodeWorld {
  constructor(
    options: WorldOptions,
    private input: Uint8Array | undefined,
  ) {
    super(options);
  }

  override read(handle: Handle, length: number, position?: number): Uint8Array {
    if (handle !== 0) return super.read(handle, length, position);
    return this.input === undefined && process.stdin.isTTY ? readTerminal(length) : this.take(length);
  }

  override write(handle: Handle, bytes: Uint8Array, position?: number): number {
    if (handle < 3 && bytes.length > 0) isMidLine = bytes.at(-1) !== 0x0a;
    return super.write(handle, bytes, position);
  }

  override typed(): Uint8Array | undefined {
    const bytes = this.take(Infinity);
    return bytes.length > 0 ? bytes : undefined;
  }

  private take(length: number): Uint8Array {
    const { input = new Uint8Array() } = this;
    this.input = input.subarray(length);
    return input.slice(0, length);
  }
}

/** Whether to take the words as `emulate` does, and not as `run` does. */
export function isWholeProgram([path]: readonly string[], flags: StepFlags): boolean {
  if (flags.call !== undefined || flags.machine === 'flat' || flags.load) return false;
  if (
    [flags.sysroot, flags.dir, flags.env, flags.el, flags.dtb, flags.stdin].some((flag) => flag !== undefined)
  )
    return true;
  if (path.length >= 4096 || kindOfPath(path) !== 'file') return false;
  const bytes = readBytes(path, limitsOf(flags).file);
  return isElf(bytes) && readElf(bytes, path).type !== 'object';
}

export async function openGuest(words: readonly string[], flags: StepFlags): Promise<Guest> {
  const input = flags.stdin === undefined ? undefined : readBytes(flags.stdin, limitsOf(flags).file);
  const options = {
    record: true,
    world: new DebuggedWorld({ sysroot: flags.sysroot, dirs: flags.dir, note }, input),
  };
  return flags.machine === 'system'
    ? boardGuest(await openBoard(words, flags, options))
    : linuxGuest(await openProcess(words, flags, options));
}
