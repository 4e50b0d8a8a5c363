/** The report for a person. */
import { printable } from '../../parser/diagnostic.js';
import { KINDS } from '../causes/aspects.js';
import type { Cause, DiffReport, EncodingCounts, Mismatch } from '../types.js';

export interface TextStyle {
  readonly paint?: Record<'heading' | 'good' | 'bad', (text: string) => string>;
  /** Lists every gap and every line that was not reached. */
  readonly verbose?: boolean;
}

const MOST_LISTED = 8;
const MOST_ENCODINGS = 12;
const ROW_WIDTH = 96;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
const indented = (text: string): string => text.replace(/^/gm, '  ');

export function headline({ kind, count }: Mismatch, cases: number): string {
  return `${KINDS[kind]} (${count} of ${counted(cases, 'case')} disagree${count === 1 ? 's' : ''})`;
}

export function entryBody({ text, others = [] }: Mismatch): string {
  const also = (other: Mismatch): string => `also, ${[other.symptom, ...other.conditions].join(', ')}:`;
  return [text, ...others.map((other) => `${also(other)}\n${indented(other.text)}`)].join('\n');
}

/** One line for each group of items with the same key, the largest group first. */
function grouped<T>(items: readonly T[], key: (item: T) => string, name: (item: T) => string): string[] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(key(item), [...(groups.get(key(item)) ?? []), item]);
  return [...groups]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(
      ([text, [first, ...rest]]) =>
        `${name(first)}${rest.length > 0 ? ` and ${rest.length} more` : ''}: ${text}`,
    );
}

function section(heading: string, lines: readonly string[], verbose: boolean): string[] {
  if (lines.length === 0) return [];
  const left = verbose ? 0 : lines.length - MOST_LISTED;
  const shown = left > 0 ? [...lines.slice(0, MOST_LISTED), `and ${left} more; --verbose lists them`] : lines;
  return [printable([heading, ...shown.map(indented), ''].join('\n'))];
}

/** Names in rows that fit a terminal. */
function rowsOf(names: readonly string[], verbose: boolean): string[] {
  const shown = verbose || names.length <= MOST_ENCODINGS ? names : names.slice(0, MOST_ENCODINGS);
  const words = shown.length < names.length ? [...shown, `and ${names.length - shown.length} more`] : shown;
  return words.reduce<string[]>((rows, word) => {
    const fits = rows.length > 0 && rows.at(-1)!.length + word.length < ROW_WIDTH;
    return fits ? [...rows.slice(0, -1), `${rows.at(-1)} ${word}`] : [...rows, word];
  }, []);
}

export function extentOf({ encodings, failures }: Cause): string {
  return `${counted(failures, 'case')} of ${counted(encodings.length, 'encoding')}`;
}

function causeBody(cause: Cause, verbose: boolean): string {
  const { encodings, reproducer } = cause;
  const rows = encodings.length > 1 ? rowsOf(encodings, verbose) : [];
  const lines = [
    `fails     ${extentOf(cause)}${rows.length > 0 ? ':' : ''}`,
    ...rows.map((row) => `          ${row}`),
  ];
  return [...lines, reproducer.text].join('\n');
}

/** One line for each reason that encodings were hardly compared. */
export function hardlyComparedLines({ hardlyCompared, encodings }: DiffReport, verbose: boolean): string[] {
  const names = new Set(hardlyCompared);
  const listed = encodings.filter(({ encoding }) => names.has(encoding));
  const reasonOf = ({ reason }: EncodingCounts): string => reason ?? 'no reason is known';
  const name = (each: EncodingCounts): string =>
    `${each.encoding} (${each.agree + each.disagree} of ${each.cases})`;
  if (verbose || listed.length <= MOST_LISTED)
    return listed.map((each) => `${name(each)}: ${reasonOf(each)}`);
  return grouped(listed, reasonOf, name);
}

export function totalLines(report: DiffReport): string[] {
  const { coverage, encodings, program } = report;
  if (program) {
    const { instructions, taken, ending } = program;
    return [
      `The program ran ${counted(instructions, 'instruction')}, and ${ending}.`,
      `${report.agree} agree, ${report.disagree} disagree${report.disagree === 1 ? 's' : ''}, and the results of ${taken} were taken from the model.`,
    ];
  }
  const compared = encodings.filter(({ agree, disagree }) => agree + disagree > 0).length;
  return [
    `${counted(report.cases, 'case')}: ${report.agree} agree, ${report.disagree} disagree, ${report.unsupported} unsupported`,
    `Of those that agree, ${report.unknown} had UNKNOWN bits and ${report.unpredictable} met a CONSTRAINED UNPREDICTABLE choice.`,
    `Compared ${compared} of ${counted(encodings.length, 'encoding')}, and reached ${coverage.lines - coverage.unreached.length} of their ${counted(coverage.lines, 'line')}.`,
  ];
}

export function verdictLines({
  causes,
  problems,
  passed,
  hardlyCompared,
  encodings,
  program,
  fixed = [],
}: DiffReport): string[] {
  const fresh = causes.filter(({ known }) => !known);
  const differing = new Set(fresh.flatMap((cause) => cause.encodings));
  const known = causes.length - fresh.length;
  const remarks = [
    known > 0 && `with ${counted(known, 'known cause')}`,
    fixed.length > 0 && `with ${counted(fixed.length, 'line')} of the baseline no longer failing`,
    hardlyCompared.length > 0 &&
      `but ${hardlyCompared.length} of ${counted(encodings.length, 'encoding')} ${hardlyCompared.length === 1 ? 'was' : 'were'} hardly compared`,
  ];
  const place = `${program?.address}${program?.symbol ? ` <${program.symbol}>` : ''}`;
  if (program?.address && fresh.length > 0)
    return [`FAILED: the model and the spec first differ at ${place}`];
  if (passed) return [['PASSED', ...remarks.filter(Boolean)].join(', ')];
  const difference = `the model and the spec differ on ${counted(differing.size, 'encoding')}, for ${counted(fresh.length, known > 0 ? 'new cause' : 'cause')}`;
  return [...(fresh.length > 0 ? [difference] : []), ...problems].map((problem) => `FAILED: ${problem}`);
}

export function reportText(report: DiffReport, { paint, verbose = false }: TextStyle = {}): string {
  const { heading = String, good = String, bad = String } = paint ?? {};
  const { causes, coverage, specGaps, fixed = [] } = report;
  const titles = causes.map(({ summary, known }, i) => `${i + 1}. ${known ? '(known) ' : ''}${summary}`);
  const byEncoding = ({ encoding }: { encoding: string }): string => encoding;
  const place = ({ file, line }: { file: string; line: number }): string => `${file}:${line}`;
  const unreached = verbose
    ? coverage.unreached.map((line) => `${place(line)}: ${line.text}`)
    : grouped(coverage.unreached, ({ text }) => text, place);
  return [
    ...causes.flatMap((cause, i) =>
      cause.known && !verbose
        ? []
        : `${heading(printable(titles[i]))}\n${printable(indented(causeBody(cause, verbose)))}\n`,
    ),
    ...section(
      'Cases that the spec could not run:',
      grouped(specGaps, ({ message }) => message, byEncoding),
      verbose,
    ),
    ...section('Lines of ASL never reached:', report.program && !verbose ? [] : unreached, verbose),
    ...section('Hardly compared:', hardlyComparedLines(report, verbose), verbose),
    ...section('In the baseline, but no longer failing:', fixed, verbose),
    ...section('Causes:', causes.length > 1 || causes[0]?.known ? titles : [], true),
    ...totalLines(report),
    ...verdictLines(report).map((line) => (report.passed ? good : bad)(printable(line))),
  ].join('\n');
}
