/** How the time to load a program grows with its size: `asl exec` with an empty cache, at one size and at ten times that. */
import { strict as assert } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../src/host/package-files.js';
import { report, seconds } from './measure.js';

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const main = (result) => `\nfunc main() => integer begin println ${result}; return 0; end;\n`;

/** Definitions refer to each other, and each program prints the number of its last. */
export const PROGRAMS = {
  functions: {
    size: 50_000,
    text: (n) =>
      lines(
        n,
        (i) => `func F${i}() => integer begin return ${i === 0 ? 0 : `F${i >> 1}() + ${i - (i >> 1)}`}; end;`,
      ) + main(`F${n - 1}()`),
  },
  globals: {
    size: 100_000,
    text: (n) =>
      lines(n, (i) => `var g${i}: integer = ${i === 0 ? 0 : `g${i - 1} + 1`};`) + main(`g${n - 1}`),
  },
  overloads: {
    size: 5_000,
    text: (n) =>
      lines(
        n,
        (i) => `type E${i} of enumeration { L${i} };
func F(e: E${i}) => integer begin return ${i}; end;
func G${i}() => integer begin return F(L${i}); end;`,
      ) + main(`G${n - 1}()`),
  },
};

function timeToRun(text, count) {
  const folder = mkdtempSync(join(tmpdir(), 'asl-bench-'));
  try {
    const file = join(folder, 'program.asl');
    writeFileSync(file, text(count));
    const options = { env: { ...process.env, ASL_CACHE_DIR: folder }, encoding: 'utf8' };
    return seconds(() => {
      const { stdout, stderr } = spawnSync(
        process.execPath,
        [packagePath('dist', 'asl.js'), 'exec', file],
        options,
      );
      assert.equal(stdout + stderr, `${count - 1}\n`);
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function benchLoading() {
  for (const [name, { size, text }] of Object.entries(PROGRAMS)) {
    // What any program costs would flatter the ratio.
    const start = timeToRun(text, 1);
    const [small, large] = [size / 10, size].map((count) => timeToRun(text, count) - start);
    const measured = `${large.toFixed(1)} s, ${(large / small).toFixed(1)}x a tenth of them`;
    report(`loading ${size.toLocaleString('en')} ${name}`, measured, '15x', large <= 15 * small);
  }
}
