/** The order in which names resolve. */
import { aslSource } from '../host/asl-file.js';
import { Cache } from '../host/cache.js';
import { digest } from '../host/digest.js';
import { Layer } from '../typing/layer.js';
import { packageFilesIn, packageText } from '../host/package-files.js';
import type { Call, Declaration, Expression } from '../parser/ast.js';
import { outline, type Definition } from '../parser/outline.js';
import type { Parser } from '../parser/parser.js';
import type { Source } from '../parser/source.js';
import type { Primitives } from '../runtime/primitive.js';
import { standardPrimitives } from '../runtime/standard-primitives.js';
import type { FolderPart, Platform } from './platforms.js';

const outlines = new Map<string, Definition[]>();

export function projectDefinitions(folder: string): Definition[] {
  if (!outlines.has(folder)) outlines.set(folder, outlineFolder(folder));
  return outlines.get(folder)!;
}

function outlineFolder(folder: string): Definition[] {
  const paths = packageFilesIn(`asl/${folder}`).filter((path) => path.endsWith('.asl'));
  const texts = paths.map(packageText);
  const cache = new Cache('trees', READER_FINGERPRINT);
  const key = digest(...paths, ...texts);
  const cached = cache.get(key) as Definition[] | undefined;
  if (cached) return cached;
  const definitions = paths.flatMap((path, i) => outline(aslSource(path, texts[i])));
  cache.set(key, definitions);
  return definitions;
}

export function partDefinitions({ folder, only, except }: FolderPart): Definition[] {
  const isAmong = (list: readonly string[], { names, source }: Definition): boolean =>
    list.some((name) => names.includes(name) || source.file.endsWith(`/${name}`));
  return projectDefinitions(folder).filter(
    (definition) => (!only || isAmong(only, definition)) && !(except && isAmong(except, definition)),
  );
}

/** The body that Arm gives an `impdef` function only holds the place of an implementation's. */
function withoutPlaceholder(declaration: Declaration): Declaration {
  if (declaration.kind !== 'function' || declaration.override !== 'impdef' || !declaration.body)
    return declaration;
  const span = { start: declaration.start, end: declaration.start };
  const name: Expression = { ...span, kind: 'string', value: declaration.name };
  const call: Call = { ...span, kind: 'call', name: 'Unanswered', params: [], args: [name] };
  return { ...declaration, body: [{ ...span, kind: 'perform', call }, ...declaration.body] };
}

function sharedLayer(parser: Parser, definitions: readonly Definition[]): Layer {
  const layer = new Layer({ name: "release's shared pseudocode", unsetIsUnmodelled: true });
  for (const { names, source } of definitions) {
    layer.addLazy(names, () => ({
      source,
      declarations: parser.declarations(source).map(withoutPlaceholder),
    }));
  }
  return layer;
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
  readonly registers?: Layer;
  readonly primitives: Primitives;
}

export function machineLayers(
  parser: Parser,
  { platform, includes, shared, registers, primitives }: LayerSources,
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
    ...shared.map((definitions) => sharedLayer(parser, definitions)),
    ...(registers ? [registers] : []),
    new Layer({ name: "project's helpers", primitives: new Map() }).addOutline(
      parser,
      projectDefinitions('helpers'),
    ),
    standardLayer(parser),
  ];
}
