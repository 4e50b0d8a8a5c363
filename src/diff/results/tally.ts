/** What came of some cases of one encoding, and the sum of many such. */
import { isAboutOperands } from '../causes/suspects.js';
import { lineKey } from './coverage.js';
import type { AslLine, Counts, DiffOptions, DiffReport, EncodingCounts, Mismatch } from '../types.js';

/** Plain data, so that a worker can send it. */
export interface Tally extends EncodingCounts {
  unknown: number;
  unpredictable: number;
  hangs: number;
  /** One for each finding. */
  readonly mismatches: Mismatch[];
  specGap?: DiffReport['specGaps'][number];
  abandoned: number;
  lines: AslLine[];
  reached: string[];
}

/** A report before anything is concluded from it. */
export type Totals = Omit<
  DiffReport,
  'version' | 'causes' | 'hardlyCompared' | 'passed' | 'problems' | 'stopped'
>;

const SUMMED = [
  'cases',
  'agree',
  'disagree',
  'unsupported',
  'unknown',
  'unpredictable',
  'hangs',
  'abandoned',
] as const;
/** With fewer failures than this, a condition on the data may be chance. */
const LEAST_EVIDENCE = 3;

export function emptyTally(encoding: string): Tally {
  const zeros = Object.fromEntries(SUMMED.map((key) => [key, 0])) as Record<(typeof SUMMED)[number], number>;
  return { encoding, ...zeros, mismatches: [], lines: [], reached: [] };
}

/** Whether each case of the second finding would fit the first. */
export function subsumes(
  general: Pick<Mismatch, 'symptom' | 'conditions'>,
  { symptom, conditions }: Mismatch,
): boolean {
  return general.symptom === symptom && general.conditions.every((each) => conditions.includes(each));
}

function joined(first: Mismatch, other: Mismatch): Mismatch {
  const fields = first.fields.filter((each) => other.fields.includes(each));
  return { ...first, failures: first.failures + other.failures, fields };
}

function add(sum: Tally, part: Tally): Tally {
  for (const key of SUMMED) sum[key] += part[key];
  for (const finding of part.mismatches) {
    const at = sum.mismatches.findIndex((known) => subsumes(known, finding) && subsumes(finding, known));
    if (at < 0) sum.mismatches.push(finding);
    else sum.mismatches[at] = joined(sum.mismatches[at], finding);
  }
  sum.reason ??= part.reason;
  if (part.specGap && sum.specGap?.outcome !== 'error' && (!sum.specGap || part.specGap.outcome === 'error'))
    sum.specGap = part.specGap;
  return sum;
}

/** A fault that depends on the data shows in some cases only under a certain rounding, say. That is no second fault. */
function withoutChance(findings: readonly Mismatch[]): Mismatch[] {
  const kept: Mismatch[] = [];
  for (const finding of findings.toSorted((a, b) => a.conditions.length - b.conditions.length)) {
    const at = kept.findIndex(
      (general) =>
        subsumes(general, finding) &&
        finding.conditions.every((each) => !isAboutOperands(each) || general.conditions.includes(each)) &&
        finding.failures < Math.max(LEAST_EVIDENCE, general.failures),
    );
    if (at < 0) kept.push(finding);
    else kept[at] = joined(kept[at], finding);
  }
  return kept;
}

function entryOf({ mismatches, disagree }: Tally): Mismatch[] {
  const [first, ...others] = withoutChance(mismatches).map((each) => ({ ...each, count: each.failures }));
  return first ? [{ ...first, count: disagree, ...(others.length > 0 && { others }) }] : [];
}

function countsOf({ cases, agree, disagree, unsupported }: Counts): Counts {
  return { cases, agree, disagree, unsupported };
}

/** The order of `parts` decides which case stands for a finding. */
export function sumUp(
  parts: readonly Tally[],
  shard?: DiffOptions['shard'],
): Omit<Totals, 'seed' | 'traits' | 'notes'> {
  const byName = new Map<string, Tally>();
  for (const part of parts)
    byName.set(part.encoding, add(byName.get(part.encoding) ?? emptyTally(part.encoding), part));
  const encodings = [...byName.values()].filter(({ cases }) => cases > 0);
  const total = encodings.reduce((sum, each) => add(sum, { ...each, mismatches: [] }), emptyTally(''));
  const lines = new Map(parts.flatMap((part) => part.lines).map((line) => [lineKey(line), line]));
  const reached = new Set(parts.flatMap((part) => part.reached));
  return {
    ...countsOf(total),
    mismatches: encodings.flatMap(entryOf),
    unknown: total.unknown,
    unpredictable: total.unpredictable,
    encodings: encodings.map(({ encoding, reason, abandoned, ...counts }) => ({
      encoding,
      ...countsOf(counts),
      ...(reason !== undefined && { reason }),
      ...(abandoned > 0 && { abandoned }),
    })),
    specGaps: encodings.flatMap(({ specGap }) => specGap ?? []),
    coverage: {
      lines: lines.size,
      unreached: [...lines].flatMap(([key, line]) => (reached.has(key) ? [] : line)),
    },
    ...(shard && { shard: { ...shard, reached: [...lines.keys()].filter((key) => reached.has(key)) } }),
  };
}
