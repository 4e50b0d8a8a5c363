#!/usr/bin/env node
/**
 * The `asl` command. Compiling JavaScript is much of a short run, so V8's bytecode for each subcommand is cached.
 * Node 20 can do that only for a script, so the build also writes main.ts as one.
 */
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { Cache } from '../host/cache.js';
import { packagePath } from '../host/package-path.js';
import type * as commandLine from './main.js';

type CommandLine = typeof commandLine;
type Wrapper = (
  module: { exports?: CommandLine },
  load: NodeJS.Require,
  importPackage: (name: string) => Promise<unknown>,
  url: string,
) => void;

async function runScript(): Promise<void> {
  const filename = packagePath('dist', 'main.cjs');
  const source = readFileSync(filename);
  const { version, arch, execArgv, argv, env } = process;
  // V8 itself checks only the source's length. The build puts a hash of the rest in its first line.
  const cache = new Cache('code', source.toString('latin1', 0, source.indexOf('\n')));
  const key = JSON.stringify([version, arch, execArgv, env.NODE_OPTIONS ?? '', argv[2]]);
  const cachedData = cache.getBytes(key);
  const script = new Script(source.toString('latin1'), { filename, cachedData });
  const module: Parameters<Wrapper>[0] = {};
  (script.runInThisContext() as Wrapper)(module, require, (name) => import(name), import.meta.url);
  const hasRun = await module.exports!.main();
  // Only what has run has been compiled, so a command that stopped early would leave a poor entry.
  if (hasRun && (!cachedData || script.cachedDataRejected)) cache.setBytes(key, script.createCachedData());
}

async function runModule(): Promise<void> {
  const { main }: CommandLine = await import(new URL('main.js', import.meta.url).href);
  await main();
}

// Some dependencies are ES modules, which a script cannot load before Node 20.19.
void (process.features.require_module ? runScript() : runModule());
