// Builds dist/: the code, bundled so that a command starts fast, and the cache that ships with it.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { browserOptions } from './browser-options.js';
import { bundleCommand } from './bundle-command.js';
import { bundleOptions } from './bundle-options.js';
import { bundlePlayground } from './bundle-playground.js';
import { carriedFiles } from './carried-files.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
for (const name of existsSync('dist') ? readdirSync('dist') : []) {
  if (name !== 'types') rmSync(`dist/${name}`, { recursive: true });
}

const workers = readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.worker.ts'));

await build({ ...browserOptions, entryPoints: ['src/views/trace-page.ts'], outdir: 'dist' });

const carrying = (options) => ({ ...options, define: { ...options.define, CARRIED_FILES: carriedFiles() } });

await build({
  ...carrying(bundleOptions),
  entryPoints: {
    main: 'src/cli/main.ts',
    index: 'src/index.ts',
    'fill-cache': 'src/cli/fill-cache.ts',
    ...Object.fromEntries(workers.map((name) => [basename(name, '.ts'), `src/${name}`])),
  },
  outdir: 'dist',
  splitting: true,
});
await build({
  ...carrying(browserOptions),
  entryPoints: ['src/index.ts'],
  outdir: 'dist/browser',
  splitting: true,
});
await bundlePlayground(carrying(browserOptions));
await bundleCommand(bundleOptions);

const fillCache = (...args) =>
  execFileSync(process.execPath, args, {
    env: { ...process.env, ASL_CACHE_DIR: 'dist/cache', ASL_SPEC: '' },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
fillCache('dist/fill-cache.js');
rmSync('dist/fill-cache.js');
// A store and an addition, so that the bytecode of `asl run` covers what most runs need.
fillCache('dist/asl.js', 'run', '0xa1600008', '0x91000420', '--set', 'sm=1', '--set', 'p8=5');
