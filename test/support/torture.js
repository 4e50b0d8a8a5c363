/** GCC's `gcc.c-torture/execute`, built on demand. Programs and QEMU's verdicts are kept in the folder of inputs. */
import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { debianPath, INPUTS_FOLDER } from '../../scripts/debian.js';

export const BUILDS = { O2: ['-O2'], 'O3-armv9': ['-O3', '-march=armv9-a'] };

const FOLDER = join(INPUTS_FOLDER, 'torture');
const SOURCES = join(FOLDER, 'source', 'gcc.c-torture', 'execute');

function unpack() {
  const packed = debianPath('gcc', 'usr/src/gcc-12');
  const archive = readdirSync(packed).find((name) => /^gcc-.*\.tar\.xz$/.test(name));
  mkdirSync(FOLDER, { recursive: true });
  const cwd = mkdtempSync(join(FOLDER, 'unpacking-'));
  const wanted = ['*/gcc.c-torture/execute/*', '*/testsuite/gcc.dg/*.h'];
  execFileSync('tar', ['-xJf', join(packed, archive), '--strip-components=3', '--wildcards', ...wanted], {
    cwd,
  });
  renameSync(cwd, join(FOLDER, 'source'));
}

export function tortureNames() {
  if (!existsSync(SOURCES)) unpack();
  const inFolder = (folder) =>
    readdirSync(join(SOURCES, folder))
      .filter((name) => name.endsWith('.c'))
      .map((name) => join(folder, name.slice(0, -2)));
  return [...inFolder(''), ...inFolder('ieee')].sort();
}

/** The options that a test asks for on every target. */
function ownOptions(source) {
  const directives = readFileSync(source, 'latin1').matchAll(
    /dg-(?:additional-)?options (?:\{ )?"([^"]*)"(?!\s*\{)/g,
  );
  return [...directives].flatMap(([, options]) => options.split(' '));
}

/** Gives `path`, and under QEMU its `status` and `stdout`. A test that does not build has no status. */
export function tortureProgram(name, build) {
  const path = join(FOLDER, build, name.replace('/', '-'));
  if (!existsSync(`${path}.json`)) {
    mkdirSync(join(FOLDER, build), { recursive: true });
    const source = join(SOURCES, `${name}.c`);
    const options = ['-w', '-static', ...BUILDS[build], ...ownOptions(source), source, '-lm', '-o', path];
    const built = spawnSync('aarch64-linux-gnu-gcc', options).status === 0;
    const run =
      built &&
      spawnSync('qemu-aarch64', [path], { input: '', env: { PATH: process.env.PATH }, timeout: 60_000 });
    const verdict = run
      ? { status: run.status ?? 128 + constants.signals[run.signal], stdout: run.stdout.toString('latin1') }
      : {};
    writeFileSync(`${path}.json`, JSON.stringify(verdict));
  }
  return { path, ...JSON.parse(readFileSync(`${path}.json`, 'utf8')) };
}

/** Runs one that passes under QEMU. Gives what is wrong, if anything is. A few make a temporary file. */
export function tortureFailure(emulator, { path, stdout }, scratch) {
  try {
    const result = emulator.run(path, { dirs: [scratch] });
    if (result.status !== 0) return result.report ?? `exit status ${result.status}`;
    // `return-addr` prints where its stack is.
    const withoutAddresses = (text) => text.replace(/\b0x[0-9a-f]{10,12}\b/g, '');
    const printed = Buffer.from(result.stdout).toString('latin1');
    return withoutAddresses(printed) === withoutAddresses(stdout) ? undefined : 'its output differs';
  } catch (error) {
    if (!error.report) throw error;
    return error.report();
  }
}
