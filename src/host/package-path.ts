import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { AslError } from '../parser/diagnostic.js';

let found: { readonly folder?: string } | undefined;

function search(): string | undefined {
  // A bundler that writes CommonJS leaves no URL, and a browser's names no file.
  if (!import.meta.url?.startsWith('file:')) return undefined;
  let folder = dirname(fileURLToPath(import.meta.url));
  for (; dirname(folder) !== folder; folder = dirname(folder))
    if (existsSync(join(folder, 'asl', 'stdlib'))) return folder;
  return undefined;
}

/** The package's folder, whether this code runs from `dist` or from `src`. Undefined in someone else's bundle. */
export function installedFolder(): string | undefined {
  return (found ??= { folder: search() }).folder;
}

/** A path inside the installed package, for a file that a program or a thread must be started from. */
export function packagePath(...parts: string[]): string {
  const folder = installedFolder();
  if (folder !== undefined) return join(folder, ...parts);
  throw new AslError(
    'unsupported',
    `this needs ${parts.join('/')} of asl-interp, which a bundle does not hold`,
    {
      advice: 'run it on Node, and leave the package out of the bundle (esbuild: --external:asl-interp)',
    },
  );
}
