/** Serves a JavaScript module over the protocol. It is a process, so that the module can crash or spin. */
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { AslError } from '../../parser/diagnostic.js';
import { readTraits } from '../traits.js';
import type { Model } from '../types.js';
import { modelIn } from './module-shape.js';
import { resultLine } from './object-link.js';
import { CANNOT_START } from './program-link.js';

const path = process.argv[2];
const write = process.stdout.write.bind(process.stdout);
// What the module prints must not pass for a result.
process.stdout.write = process.stderr.write.bind(process.stderr);

function whyNotLoaded(error: unknown): string {
  if (error instanceof AslError) return error.summary();
  if ((error as NodeJS.ErrnoException | undefined)?.code !== 'ERR_UNKNOWN_FILE_EXTENSION')
    return `${path} failed to load: ${error}`;
  const advice = /\.[cm]?ts$/.test(path)
    ? 'compile it first, or use Node 22.18 or later'
    : 'run it with --model-cmd';
  return `${path} is not JavaScript; ${advice}`;
}

async function load(): Promise<Model> {
  try {
    return await modelIn(await import(pathToFileURL(path).href), path);
  } catch (error) {
    console.error(whyNotLoaded(error));
    process.exit(CANNOT_START[0]);
  }
}

const model = await load();
write(`${JSON.stringify({ declare: readTraits(model) })}\n`);
for await (const line of createInterface({ input: process.stdin }))
  write(`${await resultLine(model, JSON.parse(line))}\n`);
process.exit();
