/** Worker threads. Each is a `*.worker.ts`, which the build makes a file of its own. */
import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { parentPort, Worker } from 'node:worker_threads';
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

export interface SharedWork<Item, Answer> {
  /** Does one item on this thread. */
  readonly work: (item: Item) => Answer | Promise<Answer>;
  /** The worker that does the same with `serveItems`, and what it is started with. */
  readonly worker: string;
  readonly workerData?: unknown;
  /** A thread takes a while to start and to warm up, so it needs this many items to be worth it. */
  readonly itemsPerThread: number;
  readonly onProgress?: (done: number, item: Item) => void;
}

const BATCH = 16;
const MOST_THREADS = 8;

/** The answers to `items`, in order, from this thread and as many others as help. What a thread fails to do is done here. */
export async function shareOut<Item, Answer>(
  items: readonly Item[],
  { work, worker, workerData, itemsPerThread, onProgress }: SharedWork<Item, Answer>,
): Promise<Answer[]> {
  const answers: Answer[] = [];
  const batches = Array.from({ length: Math.ceil(items.length / BATCH) }, (_, i) => i * BATCH);
  const useful = Math.min(MOST_THREADS, Math.floor(items.length / itemsPerThread));
  const helpers = useful > 1 ? Math.min(useful, usableCores()) - 1 : 0;
  let done = 0;
  const record = (start: number, batch: Answer[]): void => {
    batch.forEach((answer, i) => (answers[start + i] = answer));
    onProgress?.((done += batch.length), items[start]);
  };
  const workHere = async (): Promise<void> => {
    for (let start; (start = batches.shift()) !== undefined;) {
      const batch: Answer[] = [];
      for (const item of items.slice(start, start + BATCH)) batch.push(await work(item));
      record(start, batch);
      if (helpers > 0) await new Promise((resume) => setImmediate(resume));
    }
  };
  const workThere = (thread: Worker): Promise<void> =>
    new Promise((finish) => {
      const sent: number[] = [];
      const send = (): void => {
        // A second batch keeps the thread busy while this one is.
        for (let start; sent.length < 2 && (start = batches.shift()) !== undefined; sent.push(start))
          thread.postMessage(items.slice(start, start + BATCH));
        if (sent.length === 0) finish();
      };
      thread.on('message', (batch: Answer[]) => (record(sent.shift()!, batch), send()));
      thread.on('error', () => {}).on('exit', () => (batches.push(...sent.splice(0)), finish()));
      send();
    });
  const threads = Array.from({ length: helpers }, () => startThread(worker, workerData));
  try {
    await Promise.all([...threads.map(workThere), workHere()]);
    await workHere();
  } finally {
    await Promise.all(threads.map((thread) => thread.terminate()));
  }
  return answers;
}

/** The worker's end of `shareOut`. */
export async function serveItems<Item, Answer>(
  work: (item: Item) => Answer | Promise<Answer>,
): Promise<void> {
  for await (const [items] of on(parentPort!, 'message')) {
    const answers: Answer[] = [];
    for (const item of items as Item[]) answers.push(await work(item));
    parentPort!.postMessage(answers);
  }
}
