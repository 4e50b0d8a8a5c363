// Compares all 2,600 lines of the bare-metal programs with QEMU's:
//   node scripts/run-with-source.js scripts/bare-metal.js [--no-jit | --force-jit] [PROGRAM...]
import { loadSpec } from '../src/spec/load.js';
import { compareProgram, PROGRAMS } from '../test/support/bare-metal.js';
import { A64, REGISTERS } from '../test/support/system-releases.js';

const words = process.argv.slice(2);
const jit = words.includes('--no-jit') ? false : words.includes('--force-jit') ? 'always' : undefined;
const names = words.filter((word) => !word.startsWith('--'));
const spec = await loadSpec([A64, REGISTERS]);

for (const name of names.length > 0 ? names : Object.keys(PROGRAMS)) {
  const { ending, same, traced, unexplained } = compareProgram(spec, name, Infinity, { jit });
  console.log(`${name}: ${same} lines are the same, and ${unexplained.length} differ for no known cause`);
  for (const [cause, count] of traced) console.log(`  ${count} differ: ${cause}`);
  for (const { line, recorded, printed } of unexplained)
    console.log(`  line ${line}\n    QEMU: ${recorded}\n    here: ${printed}`);
  if (unexplained.length > 0 || ending.status !== 0) process.exitCode = 1;
}
