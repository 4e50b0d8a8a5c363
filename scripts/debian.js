// Fetches the Debian packages that tests and the benchmark run, and unpacks them into a cache folder.
// It uses the machine's apt sources with a list folder of its own, so it installs nothing and needs no root.
//   node scripts/debian.js [SET...]     prints the folder of each set
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const USERLAND = ['busybox-static', 'lua5.4', 'libc6', 'libgcc-s1', 'libreadline8', 'libtinfo6'];

/** `arm64` and `armhf` each unpack to a folder that serves as a sysroot. */
const SETS = {
  arm64: USERLAND.map((name) => `${name}:arm64`),
  armhf: USERLAND.map((name) => `${name}:armhf`),
  'u-boot': ['u-boot-qemu'],
  gcc: ['gcc-12-source'],
};

export const INPUTS_FOLDER = process.env.ASL_TEST_CACHE ?? join(homedir(), '.cache', 'asl-interp-tests');

/** The folder of a set, or a path inside it. It exists only if the set has been fetched. */
export const debianPath = (set, ...parts) => join(INPUTS_FOLDER, 'debian', set, ...parts);

function aptOptions(scratch) {
  mkdirSync(join(scratch, 'lists', 'partial'), { recursive: true });
  return Object.entries({
    'Dir::State::Lists': join(scratch, 'lists'),
    'Dir::State::status': '/dev/null',
    'Dir::Cache': scratch,
    'APT::Architecture': 'arm64',
    'APT::Architectures': 'arm64,armhf',
    'APT::Sandbox::User': 'root',
    'Acquire::Languages': 'none',
  }).flatMap(([key, value]) => ['-o', `${key}=${value}`]);
}

export function fetchDebian(sets = Object.keys(SETS)) {
  const unknown = sets.find((set) => !Object.hasOwn(SETS, set));
  if (unknown) throw new Error(`there is no set '${unknown}'; the sets are ${Object.keys(SETS).join(', ')}`);
  const missing = sets.filter((set) => !existsSync(debianPath(set)));
  if (missing.length === 0) return;
  mkdirSync(join(INPUTS_FOLDER, 'debian'), { recursive: true });
  const scratch = mkdtempSync(join(INPUTS_FOLDER, 'apt-'));
  const stdio = ['ignore', 'ignore', 'inherit'];
  try {
    const options = ['-qq', ...aptOptions(scratch)];
    // A source that has no Arm packages may fail. The download says whether that matters.
    spawnSync('apt-get', [...options, 'update'], { stdio });
    for (const set of missing) {
      const cwd = join(scratch, set);
      mkdirSync(cwd);
      execFileSync('apt-get', [...options, 'download', ...SETS[set]], { cwd, stdio });
      for (const name of readdirSync(cwd)) execFileSync('dpkg-deb', ['-x', name, 'root'], { cwd, stdio });
      renameSync(join(cwd, 'root'), debianPath(set));
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url) && import.meta.url.endsWith('/debian.js')) {
  const sets = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SETS);
  fetchDebian(sets);
  for (const set of sets) console.log(debianPath(set));
}
