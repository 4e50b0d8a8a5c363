import { Cache, digest } from '../host/cache.js';
import { DEFAULT_FILE_LIMITS, readBytes, type FileLimits } from '../host/files.js';
import { packagePath } from '../host/package-files.js';
import { AslError } from '../parser/diagnostic.js';
import type { Bundle } from './model.js';
import type { Reading } from './readers/reading.js';
import { chooseRelease } from './release-choice.js';
import { archiveFiles, folderFiles, isArchive, isFolder, type SpecFile } from './spec-files.js';
import { Spec } from './spec.js';

export interface LoadOptions {
  readonly limits?: Partial<FileLimits>;
}

const DEFAULT_SPEC = 'spec-snippets';

/** Each path is a page, a folder or a `.tar.gz`. With none, the default spec. */
export async function loadSpec(
  paths: string | readonly string[] = [],
  options: LoadOptions = {},
): Promise<Spec> {
  const limits = { ...DEFAULT_FILE_LIMITS, ...options.limits };
  const list = typeof paths === 'string' ? [paths] : paths;
  if (list.length === 0) return new Spec([await loadBundle(packagePath(DEFAULT_SPEC), DEFAULT_SPEC, limits)]);
  const bundles: Bundle[] = [];
  for (const path of list) bundles.push(await loadBundle(path, path, limits));
  return new Spec(bundles);
}

async function loadBundle(path: string, shownAs: string, limits: FileLimits): Promise<Bundle> {
  const folder = isFolder(path);
  const given = folder
    ? folderFiles(path, shownAs, limits)
    : [{ name: shownAs, bytes: readBytes(path, limits.file) }];
  const cache = new Cache('specs', READER_FINGERPRINT);
  const key = digest(
    `${limits.file} ${limits.archive}`,
    ...given.map(({ name, bytes }) => digest(name, bytes)),
  );
  const cached = cache.get(key) as Bundle | undefined;
  if (cached) return cached;
  const archive = !folder && isArchive(given[0].bytes);
  const files = archive ? await archiveFiles(shownAs, given[0].bytes, limits) : given;
  const bundle = await readBundle(shownAs, files);
  cache.set(key, bundle);
  return bundle;
}

async function readBundle(path: string, all: SpecFile[]): Promise<Bundle> {
  const { files, notes } = chooseRelease(path, all);
  const { readFile } = await import('./readers/read-file.js');
  const readings: Reading[] = [];
  for (const file of files) readings.push((await readFile(file)) ?? {});
  const pages = readings.flatMap((reading) => reading.pages ?? []);
  const shared = readings.flatMap((reading) => reading.shared ?? []);
  if (pages.length === 0 && shared.length === 0) {
    throw new AslError('input', `${path} holds no instruction page`, {
      advice: "give a page, a folder of pages or Arm's .tar.gz",
    });
  }
  return {
    pages,
    shared,
    whole: isWhole(readings),
    notes: [...notes, ...readings.flatMap((reading) => reading.notes ?? [])],
  };
}

/** A release has an index each for the base, SIMD, SVE and SME instructions. */
const INDEXES_IN_A_RELEASE = 4;

function isWhole(readings: Reading[]): boolean {
  const present = new Set(
    readings.flatMap(({ pages = [] }) => pages.map(({ file }) => file.split('/').at(-1))),
  );
  const indexes = readings.flatMap(({ listed }) => (listed?.length ? [listed] : []));
  return indexes.length >= INDEXES_IN_A_RELEASE && indexes.flat().every((name) => present.has(name));
}
