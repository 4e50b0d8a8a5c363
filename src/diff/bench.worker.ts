/** The other end of a BenchThread. */
import { parentPort, workerData } from 'node:worker_threads';
import { AslError } from '../parser/diagnostic.js';
import { loadSpec } from '../spec/load.js';
import { Bench, type Block } from './bench.js';
import { openLink } from './models/open.js';
import type { WorkerOptions, WorkerReply } from './pool.js';

const options = workerData as WorkerOptions;
const port = parentPort!;
const closing = new AbortController();
const link = await openLink(options.source, options.given, options.timeout);
const bench = new Bench(await loadSpec(options.specPaths, options.given), options, link, closing.signal);

async function reply(block: Block): Promise<WorkerReply> {
  try {
    return { tally: await bench.runBlock(block) };
  } catch (error) {
    if (!(error instanceof AslError)) throw error;
    return { refusal: { kind: error.kind, message: error.summary() } };
  }
}

let working = Promise.resolve();
port.on('message', async (message: Block | 'close') => {
  if (message !== 'close') return void (working = reply(message).then((answer) => port.postMessage(answer)));
  closing.abort();
  await Promise.all([link.close(), working]);
  port.close();
});
