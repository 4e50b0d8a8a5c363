/** What came of some cases of one encoding, and the sum of many such. */
import { lineKey } from './coverage.js';
import type { AslLine, Counts, DiffReport, Mismatch } from './types.js';

/** Plain data, so that a worker can send it. */
export interface Tally extends Counts {
  readonly encoding: string;
  unknown: number;
  unpredictable: number;
  hangs: number;
  /** The first wrong answer, and the first of each kind of breakdown. */
  readonly mismatches: Mismatch[];
  specGap?: DiffReport['specGaps'][number];
  /** Cases that were not run, because the model kept breaking down. */
  abandoned: number;
  lines: AslLine[];
  reached: string[];
}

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

export function emptyTally(encoding: string): Tally {
  const zeros = Object.fromEntries(SUMMED.map((key) => [key, 0])) as Record<(typeof SUMMED)[number], number>;
  return { encoding, ...zeros, mismatches: [], lines: [], reached: [] };
}

const isAnswer = (kind: Mismatch['kind']): boolean => kind === 'value' || kind === 'outcome';

export function hasLike({ mismatches }: Tally, kind: Mismatch['kind']): boolean {
  return mismatches.some((known) => known.kind === kind || (isAnswer(known.kind) && isAnswer(kind)));
}

function add(sum: Tally, part: Tally): Tally {
  for (const key of SUMMED) sum[key] += part[key];
  sum.mismatches.push(...part.mismatches.filter(({ kind }) => !hasLike(sum, kind)));
  if (part.specGap && sum.specGap?.outcome !== 'error' && (!sum.specGap || part.specGap.outcome === 'error'))
    sum.specGap = part.specGap;
  return sum;
}

function entryOf({ mismatches: [first, ...others], disagree }: Tally): Mismatch[] {
  return first ? [{ ...first, count: disagree, ...(others.length > 0 && { others }) }] : [];
}

function problemsOf(total: Tally, encodings: readonly Tally[]): string[] {
  const broken = encodings.filter(
    ({ specGap, agree, disagree }) => specGap?.outcome === 'error' && agree + disagree === 0,
  );
  const why =
    total.cases === 0 ? 'there were no cases' : 'every case was unsupported, by the model or by the spec';
  return [
    ...(total.agree + total.disagree === 0 ? [`nothing was compared: ${why}`] : []),
    ...broken.map(
      ({ encoding, specGap }) => `the spec failed on every case of ${encoding}: ${specGap!.message}`,
    ),
    ...(total.abandoned > 0
      ? [`${total.abandoned} cases were not run, as the model kept breaking down on their encodings`]
      : []),
  ];
}

/** The order of `parts` decides which case stands for an encoding. */
export function sumUp(
  parts: readonly Tally[],
  stopped: string | undefined,
): Omit<DiffReport, 'seed' | 'traits' | 'notes'> {
  const byName = new Map<string, Tally>();
  for (const part of parts)
    byName.set(part.encoding, add(byName.get(part.encoding) ?? emptyTally(part.encoding), part));
  const encodings = [...byName.values()].filter(({ cases }) => cases > 0);
  const total = encodings.reduce(add, emptyTally(''));
  const lines = new Map(parts.flatMap((part) => part.lines).map((line) => [lineKey(line), line]));
  const reached = new Set(parts.flatMap((part) => part.reached));
  const problems = [
    ...(stopped ? [`the run was stopped early: ${stopped}`] : []),
    ...problemsOf(total, encodings),
  ];
  const counts = ({ cases, agree, disagree, unsupported }: Counts): Counts => ({
    cases,
    agree,
    disagree,
    unsupported,
  });
  return {
    ...counts(total),
    mismatches: encodings.flatMap(entryOf),
    passed: total.disagree === 0 && problems.length === 0,
    problems,
    stopped: stopped !== undefined,
    unknown: total.unknown,
    unpredictable: total.unpredictable,
    encodings: encodings.map((tally) => ({ encoding: tally.encoding, ...counts(tally) })),
    specGaps: encodings.flatMap(({ specGap }) => specGap ?? []),
    coverage: {
      lines: lines.size,
      unreached: [...lines].flatMap(([key, line]) => (reached.has(key) ? [] : line)),
    },
  };
}
