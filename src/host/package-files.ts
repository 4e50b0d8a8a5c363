/** The package's own ASL, pages and assets. The library carries a copy, so that it can be bundled. */
import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from './package-path.js';

export { packagePath };

let carried: Readonly<Record<string, string>> | undefined;

/** From now on, files come from `files`, by path, and not from the disk. */
export function carryPackageFiles(files: Readonly<Record<string, string>> | undefined): void {
  carried = files;
}

/** `path` is from the package's root, with `/` between folders. */
export function packageText(path: string): string {
  return carried?.[path] ?? readFileSync(packagePath(path), 'utf8');
}

/** The paths of the files that lie directly in `folder`, sorted. */
export function packageFilesIn(folder: string): string[] {
  const paths = carried
    ? Object.keys(carried).filter((path) => path.slice(0, path.lastIndexOf('/')) === folder)
    : readdirSync(packagePath(folder), { withFileTypes: true })
        .filter((entry) => !entry.isDirectory())
        .map(({ name }) => `${folder}/${name}`);
  return paths.sort();
}
