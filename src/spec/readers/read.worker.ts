/** Reads a share of a release's files. */
import { workerData } from 'node:worker_threads';
import { serveItems } from '../../host/threads.js';
import type { SpecFile } from '../spec-files.js';
import { readOrReport } from './read-file.js';

await serveItems((file: SpecFile) => readOrReport(file, workerData));
