/** Worker threads, each with a bench and a model of its own. */
import { startThread, type Worker } from '../host/threads.js';
import { AslError, type ErrorKind } from '../parser/diagnostic.js';
import type { BenchOptions, Block } from './bench.js';
import type { ModelSource } from './models/open.js';
import type { Tally } from './results/tally.js';

export interface WorkerOptions extends BenchOptions {
  readonly source: ModelSource;
  readonly timeout: number;
}

export type WorkerReply = { tally: Tally } | { refusal: { kind: ErrorKind; message: string } };

export class BenchThread {
  private readonly worker: Worker;
  private readonly exited: Promise<unknown>;
  private failure: Error | undefined;
  private pending: { resolve(tally: Tally): void; reject(error: Error): void } | undefined;

  constructor(workerData: WorkerOptions) {
    this.worker = startThread('bench.worker', workerData);
    this.exited = new Promise((resolve) => this.worker.on('exit', resolve));
    const fail = (error: Error): void => this.pending?.reject((this.failure ??= error));
    this.worker.on('error', (error) => ((this.failure ??= error), fail(error)));
    this.worker.on('message', (reply: WorkerReply) =>
      'tally' in reply
        ? this.pending?.resolve(reply.tally)
        : fail(new AslError(reply.refusal.kind, reply.refusal.message)),
    );
  }

  runBlock(block: Block): Promise<Tally> {
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject };
      if (this.failure) reject(this.failure);
      else this.worker.postMessage(block);
    });
  }

  /** A block in progress ends early, with what it has. */
  async close(): Promise<void> {
    this.worker.postMessage('close');
    await this.exited;
  }
}
