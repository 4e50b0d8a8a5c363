/** The cold path of a load: from files to bundles. */
import { shareOut } from '../host/threads.js';
import { AslError } from '../parser/diagnostic.js';
import { parseErrata, type Errata } from './errata/format.js';
import { isAArch32, type Bundle } from './model.js';
import { readFile, readOrReport } from './readers/read-file.js';
import type { Reading } from './readers/reading.js';
import { chooseRelease } from './release-choice.js';
import type { SpecFile } from './spec-files.js';

export interface ErrataFile {
  readonly name: string;
  readonly text: string;
  readonly shipped: boolean;
}

/** What one `--spec` holds. */
export interface Contents {
  readonly bundles: readonly Bundle[];
  /** Each confirmed fix of the user's errata that matched nothing here, as FILE:LINE. */
  readonly unmatched: readonly string[];
}

/** A release has an index each for the base, SIMD, SVE and SME instructions. */
const INDEXES_IN_A_RELEASE = 4;
const INDEXES_IN_AN_AARCH32_RELEASE = 2;
const FOREIGN_SHOWN = 20;
const FILES_PER_THREAD = 400;

function isWhole(readings: readonly Reading[]): boolean {
  const sound = readings.flatMap(({ pages = [], damage = [] }) => (damage.length > 0 ? [] : pages));
  const present = new Set(sound.map(({ file }) => file.split('/').at(-1)));
  const indexes = readings.flatMap(({ listed }) => (listed?.length ? [listed] : []));
  const needed = sound.some(isAArch32) ? INDEXES_IN_AN_AARCH32_RELEASE : INDEXES_IN_A_RELEASE;
  return indexes.length >= needed && indexes.flat().every((name) => present.has(name));
}

function foreignNotes(readings: readonly Reading[]): string[] {
  const notes = readings.flatMap(({ foreign }) =>
    foreign ? `${foreign.file} is left out: ${foreign.why}` : [],
  );
  if (notes.length <= FOREIGN_SHOWN) return notes;
  return [
    ...notes.slice(0, FOREIGN_SHOWN),
    `${notes.length - FOREIGN_SHOWN} more files that are no pages are left out`,
  ];
}

function twinNotes(readings: readonly Reading[]): string[] {
  const firstFiles = new Map<string, string>();
  const notes = new Set<string>();
  for (const { file, encodings, aliasOf } of readings.flatMap(({ pages = [] }) => pages)) {
    for (const { name } of aliasOf ? [] : encodings) {
      const first = firstFiles.get(name) ?? file;
      firstFiles.set(name, first);
      if (first !== file)
        notes.add(`${file} has encodings of the same names as ${first}, which is the one that runs`);
    }
  }
  return [...notes];
}

function bundleOf(readings: readonly Reading[], notes: readonly string[]): Bundle {
  return {
    pages: readings.flatMap(({ pages = [] }) => pages),
    shared: readings.flatMap(({ shared = [] }) => shared),
    registers: readings.flatMap(({ registers = [] }) => registers),
    whole: isWhole(readings),
    notes: [
      ...notes,
      ...readings.flatMap((reading) => reading.notes ?? []),
      ...foreignNotes(readings),
      ...twinNotes(readings),
    ],
    damage: readings.flatMap(({ damage = [] }) => damage),
    unreadable: readings.flatMap(({ unreadable }) => unreadable ?? []),
  };
}

export async function readBundles(
  path: string,
  all: SpecFile[],
  errataFiles: readonly ErrataFile[],
  onReading?: (done: number, total: number, file: string) => void,
): Promise<Contents> {
  const errata: Errata[] = errataFiles.map(({ name, text, shipped }) => parseErrata(name, text, shipped));
  const { release, loose, notes } = chooseRelease(path, all);
  const files = [...loose, ...release];
  const byFile = await shareOut(files, {
    work: (file) => readOrReport(file, errata),
    worker: 'read.worker',
    workerData: errata,
    itemsPerThread: FILES_PER_THREAD,
    onProgress: (done, { name }) => onReading?.(done, files.length, name),
  });
  const [ofLoose, ofRelease] = [byFile.slice(0, loose.length).flat(), byFile.slice(loose.length).flat()];
  const readings = [...ofLoose, ...ofRelease];
  if (
    !readings.some(({ pages, shared, registers }) => pages?.length || shared?.length || registers?.length)
  ) {
    // Reading it again throws the whole error, with its line and caret.
    const unreadable = files.find((_, i) => byFile[i][0]?.unreadable);
    if (unreadable) await readFile(unreadable, errata);
    const why = all.length === 1 && readings[0]?.foreign ? `: ${readings[0].foreign.why}` : '';
    throw new AslError('input', `${path} holds no instruction page${why}`, {
      advice: "give a page, a folder of pages or Arm's archive",
    });
  }
  const applied = new Set(readings.flatMap((reading) => reading.applied ?? []));
  const own = errata.filter(({ shipped }) => !shipped);
  const drafts = own
    .filter(({ fixes }) => fixes.some(({ unconfirmed }) => unconfirmed))
    .map(
      ({ file }) => `${file} has fixes that do not apply yet: check each, and delete its line 'unconfirmed'`,
    );
  return {
    bundles: [bundleOf(ofLoose, [...notes, ...drafts]), bundleOf(ofRelease, [])],
    unmatched: own.flatMap(({ file, fixes }) =>
      fixes.flatMap(({ unconfirmed, line }) =>
        unconfirmed || applied.has(`${file}:${line}`) ? [] : `${file}:${line}`,
      ),
    ),
  };
}
