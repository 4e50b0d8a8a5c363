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
import type { Isa } from '../../runtime/isa.js';
import { RUNNER_IMAGE } from '../architecture/aarch32.js';

/** Each is linked so that its own code lies far from any address that a case branches to. */
const AARCH64 = {
  folder: 'runner',
  qemu: 'qemu-aarch64',
  triple: 'aarch64-linux-gnu',
  library: 'libc6-dev-arm64-cross',
  linking: ['-fPIE', '-static-pie'],
};
const AARCH32 = {
  folder: 'runner-aarch32',
  qemu: 'qemu-arm',
  triple: 'arm-linux-gnueabihf',
  library: 'libc6-dev-armhf-cross',
  linking: ['-static', `-Wl,-Ttext-segment=0x${RUNNER_IMAGE.start.toString(16)}`],
};

const guestOf = (isa: Isa): typeof AARCH64 => (isa === 'a64' ? AARCH64 : AARCH32);

export function qemuPrefix(isa: Isa = 'a64'): string {
  const { qemu } = guestOf(isa);
  const emulator = [qemu, `${qemu}-static`].find((name) => !spawnSync(name, ['--version']).error);
  if (emulator) return `${emulator} -cpu max`;
  throw new AslError('input', `${qemu} is not on the PATH`, {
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
export function guestRunner(isa: Isa = 'a64'): string {
  const { folder, triple, library, linking } = guestOf(isa);
  const sources = readdirSync(packagePath('assets', folder))
    .sort()
    .map((name) => packagePath('assets', folder, name))
    .concat(packagePath('examples', 'asl_model.h'));
  const name = `runner-${digest(...sources.map((source) => readFileSync(source))).slice(0, 16)}`;
  const path = join(writableFolder(resolve(cacheFolder(), 'runners')), name);
  if (existsSync(path)) return path;
  const partial = `${path}.${randomUUID()}`;
  const flags = [
    '-O2',
    '-I',
    packagePath('examples'),
    ...linking,
    '-o',
    partial,
    ...sources.filter((source) => /\.[cS]$/.test(source)),
  ];
  let complaint: string | undefined;
  const clang = ['clang', `--target=${triple}`];
  for (const [compiler, ...target] of [[`${triple}-gcc`], [...clang, '-fuse-ld=lld'], clang]) {
    const { status, error, stderr } = spawnSync(compiler, [...target, ...flags], { encoding: 'utf8' });
    if (status === 0) return (renameSync(partial, path), path);
    if (!error) complaint ??= `${compiler} failed:\n${stderr.trim()}`;
  }
  throw new AslError(
    'input',
    `cannot build the guest runner: ${complaint ?? `there is no ${triple}-gcc or clang`}`,
    {
      advice: `on Debian: apt-get install gcc-${triple} ${library}`,
    },
  );
}
