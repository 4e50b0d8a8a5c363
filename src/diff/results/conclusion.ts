/** From the totals of a run to its causes and its verdict. */
import { fixedIn, isKnown, type Baseline } from './baseline.js';
import { causesOf, findingsOf } from '../causes/group.js';
import type { Totals } from './tally.js';
import type { Counts, DiffReport, Mismatch } from '../types.js';

interface Circumstances {
  /** Why the run ended early. */
  readonly stopped?: string;
  readonly baseline?: Baseline;
  readonly problems?: readonly string[];
}

const compared = ({ agree, disagree }: Counts): number => agree + disagree;

function problemsOf(totals: Totals, findings: readonly Mismatch[]): string[] {
  const { encodings, specGaps, cases } = totals;
  const untouched = new Set(encodings.flatMap((each) => (compared(each) === 0 ? each.encoding : [])));
  const isExpected = (name: string): boolean =>
    findings.every(({ encoding, known }) => known || encoding !== name);
  const abandoned = encodings.reduce(
    (sum, each) => sum + (each.abandoned && !isExpected(each.encoding) ? each.abandoned : 0),
    0,
  );
  const why = cases === 0 ? 'there were no cases' : 'every case was unsupported, by the model or by the spec';
  return [
    ...(compared(totals) === 0 ? [`nothing was compared: ${why}`] : []),
    ...specGaps
      .filter(({ encoding, outcome }) => outcome === 'error' && untouched.has(encoding))
      .map(({ encoding, message }) => `the spec failed on every case of ${encoding}: ${message}`),
    ...(abandoned > 0
      ? [`${abandoned} cases were not run, as the model kept breaking down on their encodings`]
      : []),
  ];
}

export function concluded(
  totals: Totals,
  { stopped, baseline, problems: earlier = [] }: Circumstances,
): DiffReport {
  const marked = ({ others, ...finding }: Mismatch): Mismatch => ({
    ...finding,
    known: baseline && isKnown(baseline, finding),
    ...(others && { others: others.map(marked) }),
  });
  const mismatches = totals.mismatches.map(marked);
  const findings = findingsOf(mismatches);
  const problems = [
    ...(stopped ? [`the run was stopped early: ${stopped}`] : []),
    ...earlier,
    ...problemsOf(totals, findings),
  ];
  // A shard sees only some of an encoding's cases, and so cannot tell.
  const canTellFixed = baseline && !stopped && (totals.shard?.count ?? 1) === 1;
  return {
    version: 1,
    ...totals,
    causes: causesOf(mismatches),
    mismatches,
    fixed: canTellFixed ? fixedIn(baseline, totals) : undefined,
    hardlyCompared: totals.encodings.flatMap((each) =>
      4 * compared(each) < each.cases ? each.encoding : [],
    ),
    passed: findings.every(({ known }) => known) && problems.length === 0,
    problems,
    stopped: stopped !== undefined,
  };
}
