// Builds dist/: the code, bundled so that a command starts fast, and the cache that ships with it.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { browserOptions } from './browser-options.js';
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
    asl: 'src/cli/main.ts',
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
chmodSync('dist/asl.js', 0o755);

execFileSync(process.execPath, ['dist/fill-cache.js'], {
  env: { ...process.env, ASL_CACHE_DIR: 'dist/cache' },
  stdio: 'inherit',
});
rmSync('dist/fill-cache.js');
