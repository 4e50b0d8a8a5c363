import type { CheckReport } from '../check/check.js';
import { checkPaths, checkResult } from '../check/paths.js';
import { placeOf, type AslError } from '../parser/diagnostic.js';
import type { Dialect } from '../parser/source.js';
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

const FAULTS_SHOWN = 50;
const DEPARTURES_SHOWN = 10;
const NAMES_SHOWN = 24;

export async function checkCommand(paths: string[], flags: CheckFlags): Promise<void> {
  let progress: Progress | undefined;
  const report = await checkPaths(paths, {
    ...loadOptionsOf(flags),
    ...machineOptionsOf(flags),
    spec: specPaths(flags),
    dialect: flags.dialect,
    parseOnly: flags.parseOnly,
    onNote(text) {
      progress?.clear();
      progress = undefined;
      note(text);
    },
    onProgress(done, total, label) {
      if (progress?.total !== total) progress = new Progress(total);
      progress.update(done, label);
    },
  }).finally(() => progress?.clear());
  if (report.faults.length > 0) process.exitCode = EXIT.finding;
  if (flags.json) printJson(checkResult(report));
  else printReport(report, flags);
}

function printDepartures(departures: readonly AslError[], all = false): void {
  if (departures.length === 0) return;
  print(
    `${plural(departures.length, 'place')} where Arm's text breaks today's type rules, and runs regardless:`,
    colors.bold,
  );
  const shown = all ? departures : departures.slice(0, DEPARTURES_SHOWN);
  for (const { message, details } of shown) print(`  ${placeOf(details.site!)}: ${message}`);
  print(shown.length < departures.length ? '  ... (--all lists them)\n' : '');
}

function printReport(report: CheckReport, { all, parseOnly }: CheckFlags): void {
  const { faults, departures, systemNames, releaseNames, pages, encodings, definitions } = report;
  const shown = all ? faults : faults.slice(0, FAULTS_SHOWN);
  for (const fault of shown) {
    const [heading, ...rest] = fault.report().split('\n');
    print(heading, (text) => colors.bold(colors.red(text)));
    print(`${rest.join('\n')}\n`);
  }
  if (shown.length < faults.length) print(`... and ${faults.length - shown.length} more; --all lists them\n`);
  printDepartures(departures, all);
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
