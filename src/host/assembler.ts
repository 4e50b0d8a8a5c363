/** Runs an installed assembler: llvm-mc, or GNU as. */
import { spawnSync } from 'node:child_process';
import { accessSync, constants, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, isAbsolute, join } from 'node:path';
import type { Isa } from '../runtime/isa.js';

export interface Refusal {
  readonly assembler: string;
  readonly message: string;
  /** From 1. */
  readonly line?: number;
  readonly column?: number;
}

const LLVM = /^llvm-mc(?:-(\d+))?(?:\.exe)?$/;
const GNU = { arm64: /^aarch64-[\w-]+-as(?:\.exe)?$/, arm: /^arm-[\w-]+-as(?:\.exe)?$/ };
// LLVM knows `all` from version 15. It only warns of a name that it does not know.
const LLVM_FEATURES =
  '+v8.8a,+v9.3a,+crypto,+sve2,+sve2-aes,+sve2-sha3,+sve2-sm4,+sve2-bitperm,+sme,+mte,+fullfp16,+all';
const LLVM_FEATURES_32 = '+v8.6a,+neon,+crypto,+crc,+fullfp16,+fp16fml,+dotprod,+bf16,+i8mm,+ras,+sb,+clrbhb';
const GNU_OPTIONS_32 = ['-EL', '-march=armv8.6-a+crypto+fp16+i8mm', '-mfpu=crypto-neon-fp-armv8'];
const TIME_LIMIT_MS = 20_000;

function rank(name: string, isa: Isa): number {
  const arch = isa === 'a64' ? 'arm64' : 'arm';
  const llvm = LLVM.exec(name);
  if (llvm) return Number(llvm[1] ?? 2);
  const isNative = name === 'as' && process.platform === 'linux' && process.arch === arch;
  return GNU[arch].test(name) || isNative ? 1 : 0;
}

function orNothing<T>(attempt: () => T[]): T[] {
  try {
    return attempt();
  } catch {
    return [];
  }
}

/** Those on PATH: llvm-mc by falling version, then the one with no version in its name, then GNU's. */
export function findAssemblers(isa: Isa = 'a64'): string[] {
  const byName = new Map<string, string>();
  for (const folder of (process.env.PATH?.split(delimiter) ?? []).filter(isAbsolute)) {
    const paths = orNothing(() => readdirSync(folder))
      .filter((name) => rank(name, isa) > 0 && !byName.has(name))
      .map((name) => join(folder, name));
    for (const path of paths.flatMap((each) => orNothing(() => (accessSync(each, constants.X_OK), [each]))))
      byName.set(basename(path), path);
  }
  return [...byName].sort(([a], [b]) => rank(b, isa) - rank(a, isa)).map(([, path]) => path);
}

function optionsFor(isLlvm: boolean, isa: Isa): string[] {
  if (!isLlvm)
    return isa === 'a64' ? ['-EL', '-mcpu=all'] : [...GNU_OPTIONS_32, ...(isa === 't32' ? ['-mthumb'] : [])];
  const triple = { a64: 'aarch64-linux-gnu', a32: 'armv8a-linux-gnueabihf', t32: 'thumbv8a-linux-gnueabihf' }[
    isa
  ];
  return [`-triple=${triple}`, `-mattr=${isa === 'a64' ? LLVM_FEATURES : LLVM_FEATURES_32}`, '-filetype=obj'];
}

/** Gives the object file. The caller sees to it that `text` has no directive that reads a file. */
export function runAssembler(path: string, text: string, isa: Isa = 'a64'): Uint8Array | Refusal {
  const assembler = basename(path);
  const folder = mkdtempSync(join(tmpdir(), 'asl-'));
  const output = join(folder, 'out.o');
  const isLlvm = LLVM.test(assembler);
  // GNU as would take the older syntax. This goes on a line of its own, which messages then count.
  const opening = isa === 'a64' || isLlvm ? [] : ['.syntax unified'];
  try {
    const { status, stderr, error } = spawnSync(path, [...optionsFor(isLlvm, isa), '-o', output], {
      input: [...opening, text].join('\n'),
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C' },
      timeout: TIME_LIMIT_MS,
      maxBuffer: 1 << 26,
    });
    if (status === 0) return readFileSync(output);
    const [, line, column, message] = /:(\d+):(?:(\d+):)? error: (.*)/i.exec(stderr ?? '') ?? [];
    if (message)
      return { assembler, message, line: Number(line) - opening.length, column: Number(column ?? 1) };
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
