/** Builds assets/runner, the program that runs cases on QEMU or on an Arm processor. */
import { cacheFolder } from '../../host/cache.js';
import { digest } from '../../host/digest.js';
import {
  existsSync,
  join,
  mkdirSync,
  mkdtempSync,
  randomUUID,
  readdirSync,
  readFileSync,
  renameSync,
  resolve,
  rmSync,
  tmpdir,
} from '../../host/disk.js';
import { packagePath } from '../../host/package-files.js';
import { atExit, spawnSync } from '../../host/processes.js';
import { AslError } from '../../parser/diagnostic.js';

const EMULATORS = ['qemu-aarch64', 'qemu-aarch64-static'];
const COMPILERS = [
  ['aarch64-linux-gnu-gcc'],
  ['clang', '--target=aarch64-linux-gnu', '-fuse-ld=lld'],
  ['clang', '--target=aarch64-linux-gnu'],
];

export function qemuPrefix(): string {
  const emulator = EMULATORS.find((name) => !spawnSync(name, ['--version']).error);
  if (emulator) return `${emulator} -cpu max`;
  throw new AslError('input', 'qemu-aarch64 is not on the PATH', {
    advice: 'install it (on Debian: apt-get install qemu-user), or name it with --runner-prefix',
  });
}

function writableFolder(wanted: string): string {
  try {
    mkdirSync(wanted, { recursive: true });
    return wanted;
  } catch {
    const folder = mkdtempSync(join(tmpdir(), 'asl-runner-'));
    atExit(() => rmSync(folder, { recursive: true, force: true }));
    return folder;
  }
}

/** The path of the runner, which is built on first use. */
export function guestRunner(): string {
  const sources = readdirSync(packagePath('assets', 'runner'))
    .sort()
    .map((name) => packagePath('assets', 'runner', name))
    .concat(packagePath('examples', 'asl_model.h'));
  const name = `runner-${digest(...sources.map((source) => readFileSync(source))).slice(0, 16)}`;
  const path = join(writableFolder(resolve(cacheFolder(), 'runners')), name);
  if (existsSync(path)) return path;
  const partial = `${path}.${randomUUID()}`;
  // Position-independent, so that its own code lies far from any address that a case branches to.
  const flags = [
    '-O2',
    '-I',
    packagePath('examples'),
    '-fPIE',
    '-static-pie',
    '-o',
    partial,
    ...sources.filter((source) => /\.[cS]$/.test(source)),
  ];
  let complaint: string | undefined;
  for (const [compiler, ...target] of COMPILERS) {
    const { status, error, stderr } = spawnSync(compiler, [...target, ...flags], { encoding: 'utf8' });
    if (status === 0) return (renameSync(partial, path), path);
    if (!error) complaint ??= `${compiler} failed:\n${stderr.trim()}`;
  }
  throw new AslError(
    'input',
    `cannot build the guest runner: ${complaint ?? 'there is no aarch64-linux-gnu-gcc or clang'}`,
    {
      advice: 'on Debian: apt-get install gcc-aarch64-linux-gnu libc6-dev-arm64-cross',
    },
  );
}
