import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/cli.js';

const USER_PROGRAM = `
import { loadSpec, Oracle, type Result } from 'asl-interp';
const result: Result = new Oracle(await loadSpec()).run(0x91000420, { x1: '0x29' });
console.log(result.changed?.x0);
`;

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

/** Both start from what is committed, so that neither rebuilds the dist that other tests are running. */
const SOURCES = {
  'a git URL': () => `git+${pathToFileURL(ROOT)}`,
  'npm pack'() {
    const clone = folderWith();
    run(clone, 'git', 'clone', '--quiet', ROOT, '.');
    run(clone, 'npm', 'ci', '--prefer-offline', '--ignore-scripts', '--no-audit');
    run(clone, 'npm', 'pack');
    return join(
      clone,
      readdirSync(clone).find((name) => name.endsWith('.tgz')),
    );
  },
};

test.each(Object.keys(SOURCES))('%s installs a working command and a typed library', (source) => {
  const folder = folderWith({ 'package.json': '{"type": "module"}', 'use.ts': USER_PROGRAM });
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', SOURCES[source]());
  const asl = (...args) => run(folder, join(folder, 'node_modules', '.bin', 'asl'), ...args);
  expect(asl('run', '0xa1600008', '--set', 'sm=1', '--set', 'p8=5', '--set', 'z0=0x0201')).toContain(
    '01 02 ..',
  );
  expect(JSON.parse(asl('diff', 'stnt1h*', '--count', '5', '--json')).disagree).toBe(0);
  run(
    folder,
    join(ROOT, 'node_modules', '.bin', 'tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'use.ts',
  );
  expect(run(folder, process.execPath, 'use.js')).toBe('0x2a\n');
});
