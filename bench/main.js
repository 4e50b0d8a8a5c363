// npm run bench [-- PART...]
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { benchBatch, benchCheck, benchDiff, benchStart } from './commands.js';
import { benchLoading } from './loading.js';
import { benchInstructions, benchLoops } from './instructions.js';
import { absentInputs } from '../test/support/inputs.js';
import { RELEASE } from './measure.js';
import { benchAArch32, benchBoot, benchProcesses } from './processes.js';
import { benchPrograms } from './programs.js';
import { benchStepping } from './stepping.js';

const PARTS = {
  programs: benchPrograms,
  instructions: benchInstructions,
  loading: benchLoading,
  loops: benchLoops,
  processes: benchProcesses,
  aarch32: benchAArch32,
  boot: benchBoot,
  stepping: benchStepping,
  start: benchStart,
  check: benchCheck,
  batch: benchBatch,
  diff: benchDiff,
};
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);

if (!existsSync(RELEASE)) {
  console.log(absentInputs('the benchmark'));
} else if (wanted.some((part) => !Object.hasOwn(PARTS, part))) {
  console.error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
  process.exitCode = 2;
} else {
  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
  for (const part of wanted) await PARTS[part]();
}
