/** Worker threads. Each is a `*.worker.ts`, which the build makes a file of its own. */
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { installedFolder, packagePath } from './package-path.js';

export type { Worker };

/** One where no worker can be started: in a browser, or in a bundle that has left the package behind. */
export function usableCores(): number {
  return installedFolder() === undefined ? 1 : availableParallelism();
}

/** `name` is that of the source file, such as `bench.worker`. */
export function startThread(name: string, workerData?: unknown): Worker {
  return new Worker(packagePath('dist', `${name}.js`), { workerData, execArgv: [] });
}
