// Runs GCC's torture tests, and names each that passes under QEMU and fails here.
//   node scripts/torture.js [--only PATTERN] [--prepare] [--no-jit]
// It needs `npm run bundle`, Arm's A64 release in $ASL_SPEC, aarch64-linux-gnu-gcc and qemu-aarch64.
import { delimiter } from 'node:path';
import { parseArgs } from 'node:util';
import { Emulator, loadSpec } from '../dist/index.js';
import { BUILDS, tortureFailure, tortureNames, tortureProgram } from '../test/support/torture.js';
import { fetchDebian } from './debian.js';

const { values: flags } = parseArgs({
  options: {
    only: { type: 'string', default: '' },
    prepare: { type: 'boolean' },
    'no-jit': { type: 'boolean' },
  },
});

fetchDebian(['gcc']);
const spec = await loadSpec(process.env.ASL_SPEC?.split(delimiter));
const emulator = flags.prepare ? undefined : new Emulator(spec, { jit: !flags['no-jit'] });

for (const build of Object.keys(BUILDS)) {
  const names = tortureNames().filter((name) => new RegExp(flags.only).test(`${build}/${name}`));
  const programs = names.map((name) => tortureProgram(name, build));
  const passing = programs.filter(({ status }) => status === 0);
  const built = programs.filter(({ status }) => status !== undefined);
  console.log(`${build}: ${programs.length} tests, ${built.length} build, ${passing.length} pass under QEMU`);
  if (!emulator) continue;
  let failed = 0;
  for (const program of passing) {
    // The C library's tmpnam() knows no other folder.
    const failure = tortureFailure(emulator, program, '/tmp');
    if (failure) console.log(`${program.path}: ${failure}`);
    if (failure) failed++;
  }
  console.log(`${build}: ${passing.length - failed} of those pass here`);
  if (failed > 0) process.exitCode = 1;
}
