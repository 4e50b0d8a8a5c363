/** The order in which names resolve. */
import { aslSource } from '../host/asl-file.js';
import { Layer } from '../typing/layer.js';
import { packageFilesIn, packageText } from '../host/package-files.js';
import { outline, type Definition } from '../parser/outline.js';
import type { Parser } from '../parser/parser.js';
import type { Source } from '../parser/source.js';
import type { Primitives } from '../runtime/primitive.js';
import { standardPrimitives } from '../runtime/standard-primitives.js';
import type { FolderPart, Platform } from './platforms.js';

const outlines = new Map<string, Definition[]>();

export function projectDefinitions(folder: string): Definition[] {
  let definitions = outlines.get(folder);
  if (!definitions) {
    const paths = packageFilesIn(`asl/${folder}`).filter((path) => path.endsWith('.asl'));
    outlines.set(
      folder,
      (definitions = paths.flatMap((path) => outline(aslSource(path, packageText(path))))),
    );
  }
  return definitions;
}

export function partDefinitions({ folder, except = [] }: FolderPart): Definition[] {
  return projectDefinitions(folder).filter(
    ({ source }) => !except.some((name) => source.file.endsWith(`/${name}`)),
  );
}

export function standardLayer(parser: Parser): Layer {
  return new Layer({ name: 'standard library', primitives: standardPrimitives }).addOutline(
    parser,
    projectDefinitions('stdlib'),
  );
}

export interface LayerSources {
  readonly platform: Platform;
  readonly includes: readonly Source[];
  readonly shared: readonly (readonly Definition[])[];
  readonly primitives: Primitives;
}

export function machineLayers(
  parser: Parser,
  { platform, includes, shared, primitives }: LayerSources,
): Layer[] {
  const platformLayer = (part: FolderPart): Layer =>
    new Layer({
      name: 'platform',
      primitives,
      bareGetters: true,
      openEnumerations: [
        { prefix: 'FEAT_', type: 'Feature' },
        { prefix: 'Unpredictable_', type: 'Unpredictable' },
      ],
    }).addOutline(parser, partDefinitions(part));
  return [
    // As with any option, the later one overrides.
    ...includes.map((source) => new Layer({ name: 'included file' }).addFile(parser, source)).reverse(),
    ...platform.parts.map(platformLayer),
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
