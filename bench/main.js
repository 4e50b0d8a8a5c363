// npm run bench [-- PART...]
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { benchBatch, benchCheck, benchDiff, benchStart, benchSystemStart } from './commands.js';
import { benchLoading } from './loading.js';
import { benchInstructions, benchLoops } from './instructions.js';
import { absentInputs } from '../test/support/inputs.js';
import { REGISTERS, RELEASE, shared } from './measure.js';
import { benchAArch32, benchBoot, benchProcesses } from './processes.js';
import { benchPrograms } from './programs.js';
import { benchStepping } from './stepping.js';

/** Each with the inputs that it needs. */
const PARTS = {
  programs: [benchPrograms, shared('bench')],
  instructions: [benchInstructions, RELEASE],
  loading: [benchLoading],
  loops: [benchLoops, RELEASE],
  processes: [benchProcesses, RELEASE],
  aarch32: [benchAArch32, RELEASE, shared('arm', 'ISA_AArch32_xml_A_profile-2025-03.tar.gz')],
  boot: [benchBoot, RELEASE, REGISTERS, shared('bare-metal')],
  stepping: [benchStepping, RELEASE],
  start: [benchStart, RELEASE],
  system: [benchSystemStart, RELEASE, REGISTERS],
  check: [benchCheck, RELEASE],
  batch: [benchBatch, RELEASE, shared('cases')],
  diff: [benchDiff, RELEASE],
};
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);

if (wanted.some((part) => !Object.hasOwn(PARTS, part))) {
  console.error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
  process.exitCode = 2;
} else {
  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
  for (const part of wanted) {
    const [measure, ...inputs] = PARTS[part];
    if (inputs.every(existsSync)) await measure();
    else console.log(absentInputs(part));
  }
}
