// Runs a script that imports from src: node scripts/run-with-source.js SCRIPT [ARGUMENT...]
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleOptions } from './bundle-options.js';

const [script, ...args] = process.argv.slice(2);
const outfile = fileURLToPath(
  new URL(`../node_modules/.cache/${basename(script, '.js')}.mjs`, import.meta.url),
);
await build({ ...bundleOptions, entryPoints: [script], outfile });
process.exitCode =
  spawnSync(process.execPath, [...process.execArgv, outfile, ...args], { stdio: 'inherit' }).status ?? 1;
