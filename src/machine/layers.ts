/** The order in which names resolve. */
import { readdirSync, readFileSync } from 'node:fs';
import { aslSource } from '../host/asl-file.js';
import { packagePath } from '../host/package-files.js';
import { Layer } from '../interp/layer.js';
import { outline, type Definition } from '../parser/outline.js';
import type { Parser } from '../parser/parser.js';
import type { Source } from '../parser/source.js';
import type { Primitives } from '../runtime/primitive.js';
import { standardPrimitives } from '../runtime/standard-primitives.js';

type Folder = 'platform' | 'helpers' | 'stdlib';

const outlines = new Map<Folder, Definition[]>();

export function projectDefinitions(folder: Folder): Definition[] {
  let definitions = outlines.get(folder);
  if (!definitions) {
    const names = readdirSync(packagePath('asl', folder))
      .filter((name) => name.endsWith('.asl'))
      .sort();
    const read = (name: string): Source =>
      aslSource(`asl/${folder}/${name}`, readFileSync(packagePath('asl', folder, name), 'utf8'));
    outlines.set(folder, (definitions = names.map(read).flatMap(outline)));
  }
  return definitions;
}

export function standardLayer(parser: Parser): Layer {
  return new Layer({ name: 'standard library', primitives: standardPrimitives }).addOutline(
    parser,
    projectDefinitions('stdlib'),
  );
}

export interface LayerSources {
  readonly includes: readonly Source[];
  readonly shared: readonly (readonly Definition[])[];
  readonly primitives: Primitives;
}

export function machineLayers(parser: Parser, { includes, shared, primitives }: LayerSources): Layer[] {
  const platform = new Layer({
    name: 'platform',
    primitives,
    bareGetters: true,
    openEnumerations: [
      { prefix: 'FEAT_', type: 'Feature' },
      { prefix: 'Unpredictable_', type: 'Unpredictable' },
    ],
  });
  return [
    // As with any option, the later one overrides.
    ...includes.map((source) => new Layer({ name: 'included file' }).addFile(parser, source)).reverse(),
    platform.addOutline(parser, projectDefinitions('platform')),
    ...shared.map((definitions) =>
      new Layer({ name: "release's shared pseudocode", unsetIsUnmodelled: true }).addOutline(
        parser,
        definitions,
      ),
    ),
    new Layer({ name: "project's helpers", primitives: new Map() }).addOutline(
      parser,
      projectDefinitions('helpers'),
    ),
    standardLayer(parser),
  ];
}
