/** From paths to what is checked, and from several reports to one. */
import { readAslFile } from '../host/asl-file.js';
import { kindOfPath } from '../host/files.js';
import { AslError } from '../parser/diagnostic.js';
import { looksOlder } from '../parser/older-asl1.js';
import { locate, type Source } from '../parser/source.js';
import { loadSpec } from '../spec/load.js';
import { isPastedPage } from '../spec/readers/wording.js';
import { isAArch32, type Page } from '../spec/model.js';
import { Spec } from '../spec/spec.js';
import { idleIncludeNotes } from '../machine/idle-includes.js';
import { Machine } from '../machine/machine.js';
import type { CheckOptions, CheckReport, Subject } from './check.js';
import { parseAhead } from './parse-ahead.js';
import type { CheckResult, CheckSettings, Fault } from './result.js';
import { checkOrRecall } from './verdicts.js';

export interface CheckPathsOptions extends CheckSettings, CheckOptions {
  readonly onNote?: (text: string) => void;
}

interface Job {
  readonly spec: Spec;
  readonly subject: Subject;
}

export async function checkPaths(paths: readonly string[], options: CheckPathsOptions): Promise<CheckReport> {
  const reports: CheckReport[] = [];
  const noted = new Set<string>();
  for await (const { spec, subject } of jobs([...new Set(paths)], options)) {
    const machine = new Machine(spec, options);
    const idle = idleIncludeNotes(
      machine,
      subject.files.map(({ text }) => text),
    );
    for (const text of [...spec.notes, ...idle])
      if (!noted.has(text) && noted.add(text)) options.onNote?.(text);
    await parseAhead(subject, machine.limits, options.onProgress);
    // AArch32's pages have a platform of their own. What is not a page goes with them only if it has no others.
    const [aarch32, a64] = [true, false].map((wanted) =>
      subject.pages.filter((page) => isAArch32(page) === wanted),
    );
    const onlyAArch32 = aarch32.length > 0 && a64.length === 0;
    if (!onlyAArch32) reports.push(checkOrRecall(machine, { ...subject, pages: a64 }, options));
    const rest = onlyAArch32 ? subject : { pages: aarch32, shared: [], damage: [], files: [] };
    if (aarch32.length > 0) reports.push(checkOrRecall(machine.for('a32'), rest, options));
  }
  return joined(reports);
}

export function checkResult(report: CheckReport): CheckResult {
  return { ...report, faults: report.faults.map(faultJson), departures: report.departures.map(faultJson) };
}

/** Each whole release is checked by itself. The other paths are checked together, above those releases and `spec`. */
async function* jobs(paths: string[], given: CheckPathsOptions): AsyncGenerator<Job> {
  const options = { ...given, keepDamaged: true };
  const beneath = given.spec ?? [];
  const open = async (spec: string[]): Promise<Spec> =>
    spec.length === 0 ? new Spec([]) : loadSpec([...new Set(spec)], options);
  /** An `.asl` file of bare statements is a page only if it reads the fields of an opcode. */
  const openPages = async (path: string, mayBeProgram: boolean): Promise<Spec | undefined> => {
    try {
      const spec = await open([path]);
      return mayBeProgram && !spec.pages.some(hasFields) ? undefined : spec;
    } catch (error) {
      if (mayBeProgram && error instanceof AslError) return undefined;
      throw error;
    }
  };
  const files: Source[] = [];
  const releases: string[] = [];
  const others = new Map<string, Spec>();
  for (const path of paths) {
    const file =
      /\.asl$/i.test(path) &&
      kindOfPath(path) !== 'folder' &&
      readAslFile(path, given.limits?.file, given.dialect);
    const own = file && !isPastedPage(file.text) ? undefined : await openPages(path, !!file);
    if (file && !own) {
      const older = looksOlder(file);
      if (older)
        given.onNote?.(
          `${path} is older ASL1, with no ';' after 'end'; only its syntax, names and widths are checked`,
        );
      files.push(older ? { ...file, older } : file);
      continue;
    }
    if (own!.whole) {
      releases.push(path);
      yield jobOf(beneath.length > 0 ? await open([path, ...beneath]) : own!, [own!], []);
    } else others.set(path, own!);
  }
  if (others.size > 0 || files.length > 0)
    yield jobOf(await open([...others.keys(), ...releases, ...beneath]), [...others.values()], files);
}

function hasFields({ encodings, damaged }: Page): boolean {
  return !!damaged || encodings.some(({ diagram, undrawnFields }) => diagram || undrawnFields?.length);
}

/** `spec` holds the pages of `checked` again, among those that are there only to be called on. */
function jobOf(spec: Spec, checked: Spec[], files: Source[]): Job {
  const ownFiles = checked.flatMap(({ pages, shared }) => [
    ...pages,
    ...shared.flat().map(({ source }) => source),
  ]);
  const own = new Set(ownFiles.map(({ file }) => file));
  const subject = {
    pages: spec.pages.filter(({ file }) => own.has(file)),
    shared: spec.shared.flat().filter(({ source }) => own.has(source.file)),
    damage: checked.flatMap(({ damage }) => damage),
    files,
  };
  return { spec, subject };
}

function joined(reports: CheckReport[]): CheckReport {
  const sum = (key: 'pages' | 'encodings' | 'definitions'): number =>
    reports.reduce((total, each) => total + each[key], 0);
  const names = (key: 'systemNames' | 'releaseNames'): string[] =>
    [...new Set(reports.flatMap((each) => each[key]))].sort();
  return {
    pages: sum('pages'),
    encodings: sum('encodings'),
    definitions: sum('definitions'),
    faults: reports.flatMap(({ faults }) => faults),
    departures: reports.flatMap(({ departures }) => departures),
    systemNames: names('systemNames'),
    releaseNames: names('releaseNames'),
  };
}

function faultJson({ kind, message, details: { site, advice, rule } }: AslError): Fault {
  const { file, line, column } = site ? locate(site) : ({} as Partial<ReturnType<typeof locate>>);
  return { kind, message, file, line, column, advice, rule };
}
