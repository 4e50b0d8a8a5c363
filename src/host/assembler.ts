/** Runs an installed assembler: llvm-mc, or GNU as. */
import { spawnSync } from 'node:child_process';
import { accessSync, constants, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, isAbsolute, join } from 'node:path';

export interface Refusal {
  readonly assembler: string;
  readonly message: string;
  /** From 1. */
  readonly line?: number;
  readonly column?: number;
}

const LLVM = /^llvm-mc(?:-(\d+))?(?:\.exe)?$/;
const GNU = /^aarch64-[\w-]+-as(?:\.exe)?$/;
// LLVM knows `all` from version 15. It only warns of a name that it does not know.
const LLVM_FEATURES =
  '+v8.8a,+v9.3a,+crypto,+sve2,+sve2-aes,+sve2-sha3,+sve2-sm4,+sve2-bitperm,+sme,+mte,+fullfp16,+all';
const TIME_LIMIT_MS = 20_000;

function rank(name: string): number {
  const llvm = LLVM.exec(name);
  if (llvm) return Number(llvm[1] ?? 2);
  const isNative = name === 'as' && process.platform === 'linux' && process.arch === 'arm64';
  return GNU.test(name) || isNative ? 1 : 0;
}

function orNothing<T>(attempt: () => T[]): T[] {
  try {
    return attempt();
  } catch {
    return [];
  }
}

/** Those on PATH: llvm-mc by falling version, then the one with no version in its name, then GNU's. */
export function findAssemblers(): string[] {
  const byName = new Map<string, string>();
  for (const folder of (process.env.PATH?.split(delimiter) ?? []).filter(isAbsolute)) {
    const paths = orNothing(() => readdirSync(folder))
      .filter((name) => rank(name) > 0 && !byName.has(name))
      .map((name) => join(folder, name));
    for (const path of paths.flatMap((each) => orNothing(() => (accessSync(each, constants.X_OK), [each]))))
      byName.set(basename(path), path);
  }
  return [...byName].sort(([a], [b]) => rank(b) - rank(a)).map(([, path]) => path);
}

/** Gives the object file. The caller sees to it that `text` has no directive that reads a file. */
export function runAssembler(path: string, text: string): Uint8Array | Refusal {
  const assembler = basename(path);
  const folder = mkdtempSync(join(tmpdir(), 'asl-'));
  const output = join(folder, 'out.o');
  const options = LLVM.test(assembler)
    ? ['-triple=aarch64-linux-gnu', `-mattr=${LLVM_FEATURES}`, '-filetype=obj']
    : ['-EL', '-mcpu=all'];
  try {
    const { status, stderr, error } = spawnSync(path, [...options, '-o', output], {
      input: text,
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C' },
      timeout: TIME_LIMIT_MS,
      maxBuffer: 1 << 26,
    });
    if (status === 0) return readFileSync(output);
    const [, line, column, message] = /:(\d+):(?:(\d+):)? error: (.*)/i.exec(stderr ?? '') ?? [];
    if (message) return { assembler, message, line: Number(line), column: Number(column ?? 1) };
    return {
      assembler,
      message: stderr?.trim().split('\n').at(-1) || error?.message || `it ended with status ${status}`,
    };
  } catch (error) {
    return { assembler, message: `its output cannot be read: ${(error as Error).message}` };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
