import { AslError } from '../../parser/diagnostic.js';
import { siteOf } from '../../parser/source.js';
import type { Entry } from '../layer.js';
import type { Names } from '../names.js';

/** With two definitions of one thing in a layer, running either would be a guess. */
export function checkUnique(library: Names, entry: Entry): void {
  const { declaration, layer, source } = entry;
  const { kind, name } = declaration;
  const isRepeated =
    declaration.kind === 'function'
      ? library.overloads(layer, name, declaration.args.length).hasEarlierRival(library.callable(entry))
      : layer.find(name).find(({ declaration: other }) => other.kind === kind && other.name === name) !==
        entry;
  if (isRepeated)
    throw new AslError('type', `'${name}' is already defined`, { site: siteOf(source, declaration) });
}
