import { readAslFile } from '../host/asl-file.js';
import { check, type CheckReport, type Subject } from '../machine/check/check.js';
import { Machine } from '../machine/machine.js';
import type { AslError } from '../parser/diagnostic.js';
import { locate, type Dialect, type Source } from '../parser/source.js';
import { loadSpec } from '../spec/load.js';
import { isPastedPage } from '../spec/readers/wording.js';
import { isFolder } from '../spec/spec-files.js';
import { Spec } from '../spec/spec.js';
import type { MachineFlags } from './options.js';
import { colors, columns, EXIT, note, print, printJson } from './output.js';
import { plural, wrapped } from './phrases.js';
import { Progress } from './progress.js';
import { loadOptionsOf, machineOptionsOf, specPaths } from './session.js';

interface CheckFlags extends MachineFlags {
  dialect?: Dialect;
  parseOnly?: boolean;
  all?: boolean;
  json?: boolean;
}

interface Job {
  readonly spec: Spec;
  readonly subject: Subject;
}

const FAULTS_SHOWN = 50;
const NAMES_SHOWN = 24;

export async function checkCommand(paths: string[], flags: CheckFlags): Promise<void> {
  const reports: CheckReport[] = [];
  const noted = new Set<string>();
  for await (const { spec, subject } of jobs([...new Set(paths)], flags)) {
    for (const text of spec.notes) if (!noted.has(text) && noted.add(text)) note(text);
    let progress: Progress | undefined;
    const onProgress = (done: number, total: number, label: string): void =>
      (progress ??= new Progress(total)).update(done, label);
    try {
      reports.push(check(new Machine(spec, machineOptionsOf(flags)), subject, { ...flags, onProgress }));
    } finally {
      progress?.clear();
    }
  }
  const report = joined(reports);
  if (report.faults.length > 0) process.exitCode = EXIT.finding;
  if (flags.json) printJson({ ...report, faults: report.faults.map(faultJson) });
  else printReport(report, flags);
}

/** Each whole release is checked by itself. The other paths are checked together, above those releases and `--spec`. */
async function* jobs(paths: string[], flags: CheckFlags): AsyncGenerator<Job> {
  const options = { ...loadOptionsOf(flags), keepDamaged: true };
  const open = async (spec: string[]): Promise<Spec> =>
    spec.length === 0 ? new Spec([]) : loadSpec([...new Set(spec)], options);
  const files: Source[] = [];
  const releases: string[] = [];
  const others = new Map<string, Spec>();
  for (const path of paths) {
    const file =
      /\.asl$/i.test(path) && !isFolder(path) && readAslFile(path, options.limits.file, flags.dialect);
    if (file && !isPastedPage(file.text)) {
      files.push(file);
      continue;
    }
    const own = await open([path]);
    if (own.whole) {
      releases.push(path);
      yield jobOf(flags.spec ? await open([path, ...flags.spec]) : own, [own], []);
    } else others.set(path, own);
  }
  if (others.size > 0 || files.length > 0)
    yield jobOf(
      await open([...others.keys(), ...releases, ...specPaths(flags)]),
      [...others.values()],
      files,
    );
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
    systemNames: names('systemNames'),
    releaseNames: names('releaseNames'),
  };
}

function faultJson({ kind, message, details: { site, advice } }: AslError): object {
  const { file, line, column } = site ? locate(site) : ({} as Partial<ReturnType<typeof locate>>);
  return { kind, message, file, line, column, advice };
}

function printReport(report: CheckReport, { all, parseOnly }: CheckFlags): void {
  const { faults, systemNames, releaseNames, pages, encodings, definitions } = report;
  const shown = all ? faults : faults.slice(0, FAULTS_SHOWN);
  for (const fault of shown) {
    const [heading, ...rest] = fault.report().split('\n');
    print(heading, (text) => colors.bold(colors.red(text)));
    print(`${rest.join('\n')}\n`);
  }
  if (shown.length < faults.length) print(`... and ${faults.length - shown.length} more; --all lists them\n`);
  const printNames = (names: string[], why: string): void => {
    if (names.length === 0) return;
    const cut = !all && names.length > NAMES_SHOWN;
    print(`${plural(names.length, 'name')} ${why}:`, colors.bold);
    const words = cut ? [...names.slice(0, NAMES_SHOWN), '... (--all lists them)'] : names;
    print(
      `${wrapped(words, columns() - 2)
        .map((line) => `  ${line}`)
        .join('\n')}\n`,
    );
  };
  printNames(systemNames, 'that only system-level code needs');
  printNames(releaseNames, "left to Arm's shared pseudocode, which --spec RELEASE adds");
  const counts = [
    ...(pages > 0 ? [plural(pages, 'page'), plural(encodings, 'encoding')] : []),
    ...(definitions > 0 || pages === 0 ? [plural(definitions, 'definition')] : []),
  ];
  const verdict = faults.length === 0 ? 'no faults' : plural(faults.length, 'fault');
  print(
    `${parseOnly ? 'parsed' : 'checked'} ${counts.join(', ')}: ${verdict}`,
    faults.length === 0 ? colors.green : colors.red,
  );
}
