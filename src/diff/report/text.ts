/** The report for a person. */
import { printable } from '../../parser/diagnostic.js';
import type { DiffReport, Mismatch } from '../types.js';

export interface TextStyle {
  readonly paint?: Record<'heading' | 'good' | 'bad', (text: string) => string>;
  /** Lists every gap and every line that was not reached. */
  readonly verbose?: boolean;
}

const MOST_LISTED = 8;
const KINDS: Record<Mismatch['kind'], string> = {
  value: 'wrong value',
  outcome: 'wrong outcome',
  error: 'the model failed',
  nonsense: 'the model wrote nonsense',
  crash: 'the model crashed',
  hang: 'the model hung',
};

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
const indented = (text: string): string => text.replace(/^/gm, '  ');

export function headline({ kind, count }: Mismatch, cases: number): string {
  return `${KINDS[kind]} (${count} of ${counted(cases, 'case')} disagree${count === 1 ? 's' : ''})`;
}

export function entryBody({ text, others = [] }: Mismatch): string {
  return [text, ...others.map((other) => `also, ${KINDS[other.kind]}:\n${indented(other.text)}`)].join('\n');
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

function causeOf({ kind, asl, expected, actual }: Mismatch): string {
  if (kind === 'outcome') return `${actual.outcome} where the spec has ${expected.outcome}`;
  return asl ? `${KINDS[kind]} at ${asl.text}` : KINDS[kind];
}

export function reportText(report: DiffReport, { paint, verbose = false }: TextStyle = {}): string {
  const { heading = String, good = String, bad = String } = paint ?? {};
  const { mismatches, coverage, encodings, specGaps } = report;
  const casesOf = new Map(encodings.map(({ encoding, cases }) => [encoding, cases]));
  const compared = encodings.filter(({ agree, disagree }) => agree + disagree > 0).length;
  const byEncoding = ({ encoding }: { encoding: string }): string => encoding;
  const place = ({ file, line }: { file: string; line: number }): string => `${file}:${line}`;
  const unreached = verbose
    ? coverage.unreached.map((line) => `${place(line)}: ${line.text}`)
    : grouped(coverage.unreached, ({ text }) => text, place);
  return [
    ...mismatches.map((mismatch) => {
      const title = printable(`${mismatch.encoding}: ${headline(mismatch, casesOf.get(mismatch.encoding)!)}`);
      return `${heading(title)}\n${printable(indented(entryBody(mismatch)))}\n`;
    }),
    ...section(
      'Disagreements by cause:',
      mismatches.length > 2 ? grouped(mismatches, causeOf, byEncoding) : [],
      true,
    ),
    ...section(
      'Cases that the spec could not run:',
      grouped(specGaps, ({ message }) => message, byEncoding),
      verbose,
    ),
    ...section('Lines of ASL never reached:', unreached, verbose),
    `${counted(report.cases, 'case')}: ${report.agree} agree, ${report.disagree} disagree, ${report.unsupported} unsupported`,
    `Of those that agree, ${report.unknown} had UNKNOWN bits and ${report.unpredictable} met a CONSTRAINED UNPREDICTABLE choice.`,
    `Compared ${compared} of ${counted(encodings.length, 'encoding')}, and reached ${coverage.lines - coverage.unreached.length} of their ${counted(coverage.lines, 'line')}.`,
    ...(mismatches.length > 0
      ? [bad(`FAILED: the model and the spec differ on ${counted(mismatches.length, 'encoding')}`)]
      : []),
    ...report.problems.map((problem) => bad(printable(`FAILED: ${problem}`))),
    ...(report.passed ? [good('PASSED')] : []),
  ].join('\n');
}
