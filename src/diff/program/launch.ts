/** Starts QEMU with a program, waiting for a debugger. */
import { join, mkdtempSync, resolve, rmSync, tmpdir } from '../../host/disk.js';
import { endGroup, spawnWatched } from '../models/child.js';
import { qemuPrefix } from '../models/guest-runner.js';
import { shellWord } from '../report/command.js';
import type { ProgramOptions } from '../types.js';

export interface Launched {
  readonly address: string;
  readonly isRunning: () => boolean;
  /** It is given a moment to write what it has left. */
  stop(): Promise<void>;
}

const GRACE_MS = 500;
const STREAMS = { inherit: [0, 1, 2], stderr: [0, 2, 2], ignore: ['ignore', 'ignore', 'ignore'] } as const;

export function launchQemu(
  { file, args = [], sysroot, output = 'inherit' }: ProgramOptions,
  prefix = qemuPrefix(),
): Launched {
  const folder = mkdtempSync(join(tmpdir(), 'asl-gdb-'));
  const address = join(folder, 'stub');
  // A multi-call program, such as BusyBox, goes by the name of its file.
  const words = ['-g', address, ...(sysroot === undefined ? [] : ['-L', sysroot]), resolve(file!), ...args];
  const child = spawnWatched(`${prefix} ${words.map(shellWord).join(' ')}`, STREAMS[output]);
  let isRunning = true;
  const exited = new Promise((done) => child.on('exit', done).on('error', done)).then(
    () => (isRunning = false),
  );
  return {
    address,
    isRunning: () => isRunning,
    async stop() {
      const timer = setTimeout(() => endGroup(child), GRACE_MS);
      await exited;
      clearTimeout(timer);
      endGroup(child);
      for (const stream of child.stdio) stream?.destroy();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
