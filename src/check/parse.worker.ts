/** Parses a share of the text that `check` is about to ask for. */
import { workerData } from 'node:worker_threads';
import { createParser } from '../host/node-parser.js';
import { serveItems } from '../host/threads.js';
import { parseInto, type Piece } from './parse-ahead.js';

const parser = createParser(workerData);
await serveItems((piece: Piece) => parseInto(parser, piece));
