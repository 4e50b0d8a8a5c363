import { readdirSync, readFileSync, statSync } from 'node:fs';
import { sep } from 'node:path';

const FOLDERS = ['asl', 'spec-snippets', 'assets/trace'];

/** The value of CARRIED_FILES in src/host/build-constants.d.ts. Paths are from the current folder. */
export function carriedFiles() {
  const paths = FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll(sep, '/')}`),
  ).filter((path) => statSync(path).isFile());
  paths.push('dist/trace-page.js');
  return JSON.stringify(Object.fromEntries(paths.sort().map((path) => [path, readFileSync(path, 'utf8')])));
}
