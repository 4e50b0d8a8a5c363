import { rmSync } from 'node:fs';
import { CACHE_SECTIONS, cacheEntries, cacheFolder, cacheLimit } from '../host/cache.js';
import { fileError } from '../host/files.js';
import { AslError } from '../parser/diagnostic.js';
import { print, printJson } from './output.js';

export function cache(action: string, flags: { clear?: boolean; json?: boolean }): void {
  if (action !== 'show' && action !== 'clear')
    throw new AslError('input', `the cache can 'show' or 'clear', not '${action}'`);
  const [specs, trees] = [cacheEntries('specs'), cacheEntries('trees')];
  const entries = CACHE_SECTIONS.flatMap(cacheEntries);
  const cleared = action === 'clear' || flags.clear === true;
  for (const { path } of cleared ? entries : []) {
    try {
      rmSync(path, { force: true });
    } catch (error) {
      throw fileError('remove', path, error);
    }
  }
  const bytes = entries.reduce((sum, { size }) => sum + size, 0);
  if (flags.json)
    return printJson({
      folder: cacheFolder(),
      specs: specs.length,
      trees: trees.length,
      bytes,
      limit: cacheLimit(),
      cleared,
    });
  print(cacheFolder());
  print(
    `${cleared ? 'removed ' : ''}${specs.length} specs and ${trees.length} parsed texts, ${(bytes / 1e6).toFixed(1)} MB`,
  );
}
