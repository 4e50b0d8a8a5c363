import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

let root: string | undefined;

/** A path inside the installed package, whether this code runs from `dist` or from `src`. */
export function packagePath(...parts: string[]): string {
  if (root === undefined) {
    root = dirname(fileURLToPath(import.meta.url));
    while (!existsSync(join(root, 'asl', 'stdlib')) && dirname(root) !== root) root = dirname(root);
  }
  return join(root, ...parts);
}
