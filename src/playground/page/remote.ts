/** The engine, as the page sees it: each call goes to the worker, and gives a promise. */
import type { Call, Engine, Reply } from '../messages.js';

type Progress = Extract<Reply, { progress: unknown }>['progress'];

export class Remote {
  private readonly worker: Worker;
  private readonly waiting: { resolve(value: unknown): void; reject(error: Error): void }[] = [];
  private failure: Error | undefined;

  /** The worker is made from text, as a page that is opened from a disk may load no script. */
  constructor(code: string, onProgress: (progress: Progress) => void) {
    this.worker = new Worker(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })));
    this.worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
      if ('progress' in data) onProgress(data.progress);
      else if ('error' in data) this.waiting.shift()!.reject(new Error(data.error));
      else this.waiting.shift()!.resolve(data.value);
    });
    this.worker.addEventListener('error', ({ message }) => {
      this.failure = new Error(`the engine has stopped: ${message}`);
      for (const { reject } of this.waiting.splice(0)) reject(this.failure);
    });
  }

  call<Method extends keyof Engine>(
    method: Method,
    ...args: Parameters<Engine[Method]>
  ): Promise<Awaited<ReturnType<Engine[Method]>>> {
    if (this.failure) return Promise.reject(this.failure);
    this.worker.postMessage({ method, args } satisfies Call);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }
}
