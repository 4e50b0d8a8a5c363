/** The file of known failures: one line for each finding, sorted, so that a change to it reads well in review. */
import { readText } from '../../host/files.js';
import { withoutColours } from '../../host/text.js';
import { AslError, printable } from '../../parser/diagnostic.js';
import { broadened } from '../causes/aspects.js';
import { findingsOf } from '../causes/group.js';
import { isAboutOperands } from '../causes/suspects.js';
import type { Totals } from './tally.js';
import type { Mismatch } from '../types.js';

type Entry = Pick<Mismatch, 'encoding' | 'symptom' | 'conditions'> & { readonly comment?: string };
export type Baseline = readonly Entry[];

const HEADER = 'asl-baseline 1';
/** Fewer may share a wrong flag or the value of a field by chance, and the line would then fail with another seed. */
const FAILURES_TO_TRUST_DETAIL = 8;
const PREAMBLE =
  '# Known failures of a model, as ENCODING: SYMPTOM; CONDITION... `asl diff --write-baseline` writes them.';

function lineOf({ encoding, symptom, conditions }: Entry): string {
  return printable(`${encoding}: ${[symptom, ...conditions].join('; ')}`);
}

export function parseBaseline(text: string, file: string): Baseline {
  const lines = withoutColours(text)
    .split(/\r\n?|\n/)
    .map((line, i) => ({ number: i + 1, line: line.replace(/\s+/g, ' ').trim() }));
  const [first, ...rest] = lines.filter(({ line }) => line !== '' && !line.startsWith('#'));
  if (first?.line !== HEADER) {
    const isNewer = /^asl-baseline \d+$/.test(first?.line ?? '');
    throw new AslError(
      'input',
      `${file}:${first?.number ?? 1}: a baseline begins with the line '${HEADER}'`,
      {
        advice: isNewer ? 'this one is of a later version of asl' : 'make one with --write-baseline',
      },
    );
  }
  return rest.map(({ number, line }) => {
    const at = line.indexOf(' # ');
    const [, encoding, body] = /^([^:]+?) ?: ?(\S.*)$/.exec(at < 0 ? line : line.slice(0, at)) ?? [];
    const [symptom, ...conditions] = body?.split(';').map((each) => each.trim()) ?? [];
    if (!symptom || !conditions.every((each) => each.startsWith('only '))) {
      throw new AslError('input', `${file}:${number}: this line of the baseline is no known failure`, {
        advice: "write it as in 'ADD_64_addsub_imm: wrong value in a general register; only when Rn=31'",
      });
    }
    return { encoding, symptom, conditions, ...(at >= 0 && { comment: line.slice(at) }) };
  });
}

export function readBaseline(path: string): Baseline {
  return parseBaseline(readText(path), path);
}

/** A mistake about a register's number is found exactly, so a line without it is of some other fault. */
function covers(entry: Entry, { encoding, symptom, conditions, fields }: Mismatch): boolean {
  return (
    entry.encoding === encoding &&
    (entry.symptom === symptom || entry.symptom === broadened(symptom)) &&
    entry.conditions.every((each) => conditions.includes(each) || fields.includes(each)) &&
    conditions.filter(isAboutOperands).every((each) => entry.conditions.includes(each))
  );
}

function entryFor({ encoding, symptom, conditions, fields, failures }: Mismatch): Entry {
  return failures >= FAILURES_TO_TRUST_DETAIL
    ? { encoding, symptom, conditions: [...conditions, ...fields] }
    : { encoding, symptom: broadened(symptom), conditions };
}

export function isKnown(baseline: Baseline, finding: Mismatch): boolean {
  return baseline.some((entry) => covers(entry, finding));
}

function comparedIn({ encodings }: Totals): Set<string> {
  return new Set(encodings.flatMap((each) => (each.agree + each.disagree > 0 ? each.encoding : [])));
}

function fixedEntries(baseline: Baseline, totals: Totals): Entry[] {
  const compared = comparedIn(totals);
  const findings = findingsOf(totals.mismatches);
  return baseline.filter(
    (entry) => compared.has(entry.encoding) && !findings.some((each) => covers(entry, each)),
  );
}

export function fixedIn(baseline: Baseline, totals: Totals): string[] {
  return fixedEntries(baseline, totals).map(lineOf);
}

/** The run's findings, with what `earlier` says of the encodings that it did not compare. Comments stay with their lines. */
export function baselineText(totals: Totals, earlier: Baseline = []): string {
  const compared = comparedIn(totals);
  const isPartial = (totals.shard?.count ?? 1) > 1;
  const comments = new Map(earlier.map((entry) => [lineOf(entry), entry.comment ?? '']));
  const entries = [
    ...earlier.filter(({ encoding }) => isPartial || !compared.has(encoding)),
    ...findingsOf(totals.mismatches).map(entryFor),
  ];
  const lines = [...new Set(entries.map(lineOf))].sort().map((line) => line + (comments.get(line) ?? ''));
  return [HEADER, PREAMBLE, ...lines, ''].join('\n');
}
