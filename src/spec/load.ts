import { isArchive } from '../host/archive.js';
import {
  BYTES,
  checkArgument,
  checkedOptions,
  either,
  isObject,
  TEXT,
  type Shape,
} from '../host/arguments.js';
import { Cache } from '../host/cache.js';
import { digest } from '../host/digest.js';
import { DEFAULT_FILE_LIMITS, kindOfPath, readBytes, readText, type FileLimits } from '../host/files.js';
import { packageFilesIn, packageText } from '../host/package-files.js';
import type { Isa } from '../runtime/isa.js';
import { limitError } from '../parser/diagnostic.js';
import { DamageError } from './damage/finding.js';
import { pack, unpack } from './packed.js';
import type { Contents, ErrataFile } from './read-bundles.js';
import { archiveFiles, folderFiles, type SpecFile } from './spec-files.js';
import { Spec } from './spec.js';

export interface LoadOptions {
  readonly limits?: Partial<FileLimits>;
  /** Keeps to the encodings of one instruction set, which is then that of any state that does not say. */
  readonly isa?: Isa;
  /** Errata files of your own, which go before the shipped ones. */
  readonly errata?: readonly string[];
  /** Whether the errata that ship with the package apply. True unless set. */
  readonly shippedErrata?: boolean;
  /** Called as each file is read, which happens only on a first load. */
  readonly onReading?: (done: number, total: number, file: string) => void;
  /** @internal Damage is left in `spec.damage` for the caller to report, and nothing is thrown for it. */
  readonly keepDamaged?: boolean;
}

const DEFAULT_SPEC = 'spec-snippets';
const SHIPPED_ERRATA = 'spec-snippets/errata';

const FILE: Shape = {
  wanted: '{ name, bytes }',
  fits: (value) => isObject(value) && TEXT.fits(value.name) && BYTES.fits(value.bytes),
};

/** Each is the path of a page, a folder or an archive, or a page or an archive in memory. With none, the default spec. */
export async function loadSpec(
  paths: string | SpecFile | readonly (string | SpecFile)[] = [],
  given: LoadOptions = {},
): Promise<Spec> {
  const list = [paths].flat();
  for (const path of list) checkArgument('a path', path, either(TEXT, FILE));
  const options = checkedOptions(given);
  const limits = { ...DEFAULT_FILE_LIMITS, ...options.limits };
  const errata = errataFiles(options, limits);
  const all: Contents[] = [];
  if (list.length === 0) {
    const pages = packageFilesIn(DEFAULT_SPEC).map((name) => ({
      name,
      bytes: new TextEncoder().encode(packageText(name)),
    }));
    all.push(await contentsOf(DEFAULT_SPEC, pages, errata, limits));
  }
  for (const path of list) {
    const [name, files] =
      typeof path === 'string' ? [path, givenFiles(path, limits)] : [path.name, [withinLimit(path, limits)]];
    all.push(await contentsOf(name, files, errata, limits, options.onReading));
  }
  const notes = all[0].unmatched
    .filter((place) => all.every(({ unmatched }) => unmatched.includes(place)))
    .map((place) => `${place}: this fix does not match exactly one line of any page, and is not applied`);
  const bundles = all.flatMap((contents) => contents.bundles);
  if (options.keepDamaged) return new Spec(bundles, notes, options.isa);
  for (const contents of all) {
    const pages = contents.bundles.flatMap((bundle) => bundle.pages);
    if (pages.length > 0 && pages.every(({ damaged }) => damaged)) {
      const said = [...contents.bundles.flatMap((bundle) => bundle.notes), ...notes];
      throw new DamageError(
        pages.map(({ damaged }) => damaged!),
        said,
      );
    }
  }
  const leftOut = bundles.flatMap(({ pages, unreadable = [] }) => [
    ...unreadable.map(({ summary }) => `a file is left out: ${summary}`),
    ...pages.flatMap(({ damaged }) =>
      damaged ? `this page will not run: ${new DamageError([damaged]).summary()}` : [],
    ),
  ]);
  return new Spec(bundles, [...notes, ...leftOut], options.isa);
}

function errataFiles({ errata = [], shippedErrata = true }: LoadOptions, limits: FileLimits): ErrataFile[] {
  const shipped = shippedErrata ? packageFilesIn(SHIPPED_ERRATA) : [];
  return [
    ...errata.map((name) => ({ name, text: readText(name, limits.file), shipped: false })),
    ...shipped.map((name) => ({ name, text: packageText(name).replaceAll('\r', ''), shipped: true })),
  ];
}

function withinLimit(file: SpecFile, limits: FileLimits): SpecFile {
  if (file.bytes.length > limits.file) throw limitError('file', limits.file, `${file.name} is too large`);
  return file;
}

export function givenFiles(path: string, limits: FileLimits): SpecFile[] {
  return kindOfPath(path) === 'folder'
    ? folderFiles(path, limits)
    : [{ name: path, bytes: readBytes(path, limits.file) }];
}

async function contentsOf(
  path: string,
  given: SpecFile[],
  errata: readonly ErrataFile[],
  limits: FileLimits,
  onReading?: LoadOptions['onReading'],
): Promise<Contents> {
  const cache = new Cache('specs', READER_FINGERPRINT);
  const key = digest(
    `${limits.file} ${limits.archive}`,
    JSON.stringify(errata),
    ...given.map(({ name, bytes }) => digest(name, bytes)),
  );
  const cached = cache.getText(key);
  if (cached) return unpack(cached);
  const archive = given[0]?.name === path && isArchive(given[0].bytes);
  const files = archive ? await archiveFiles(path, given[0].bytes, limits) : given;
  const contents = await (await import('./read-bundles.js')).readBundles(path, files, errata, onReading);
  cache.setText(key, pack(contents));
  return contents;
}
