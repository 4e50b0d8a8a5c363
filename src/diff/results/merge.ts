/** Makes one report of several that `--json` printed. */
import { parseJson } from '../../cases/cases.js';
import { isObject } from '../../cases/state-json.js';
import { readText } from '../../host/files.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Baseline } from './baseline.js';
import { findingsOf } from '../causes/group.js';
import { concluded } from './conclusion.js';
import { lineKey } from './coverage.js';
import { emptyTally, sumUp, type Tally } from './tally.js';
import type { DiffReport } from '../types.js';

/** A type's name, a pattern for a string, a list of one shape, or an object of shapes. A key that ends in `?` may be absent. */
type Shape = string | RegExp | [Shape] | { [key: string]: Shape };

const COUNTS = { cases: 'number', agree: 'number', disagree: 'number', unsupported: 'number' };
const LINE = { file: 'string', line: 'number', text: 'string' };
const texts = (...keys: string[]): Record<string, Shape> =>
  Object.fromEntries(keys.map((key) => [key, 'string']));
const FINDING = {
  ...texts('encoding', 'symptom', 'mnemonic', 'command', 'text'),
  ...Object.fromEntries(
    ['differs', 'conditions', 'fields', 'terms'].map((key) => [key, ['string'] as Shape]),
  ),
  kind: /^(value|outcome|error|nonsense|crash|hang)$/,
  failures: 'number',
  case: { opcode: 'string', state: {} },
  expected: texts('outcome'),
  actual: texts('outcome'),
};
const REPORT: Shape = {
  ...COUNTS,
  unknown: 'number',
  unpredictable: 'number',
  stopped: 'boolean',
  traits: {},
  notes: ['string'],
  mismatches: [{ ...FINDING, 'others?': [FINDING] }],
  encodings: [{ ...COUNTS, encoding: 'string', 'reason?': 'string', 'abandoned?': 'number' }],
  specGaps: [texts('encoding', 'outcome', 'message')],
  coverage: { lines: 'number', unreached: [LINE] },
  'shard?': { index: 'number', count: 'number', reached: ['string'] },
};

/** The path of the first part that is not as it should be. */
function misfit(value: unknown, shape: Shape, path: string): string | undefined {
  if (typeof shape === 'string') return typeof value === shape ? undefined : path;
  if (shape instanceof RegExp) return typeof value === 'string' && shape.test(value) ? undefined : path;
  if (Array.isArray(shape))
    return Array.isArray(value)
      ? value.map((each, i) => misfit(each, shape[0], `${path}[${i}]`)).find(Boolean)
      : path;
  if (!isObject(value)) return path;
  return Object.entries(shape)
    .map(([key, part]) => {
      const name = key.replace('?', '');
      return name !== key && value[name] === undefined
        ? undefined
        : misfit(value[name], part, `${path}.${name}`);
    })
    .find(Boolean);
}

export function parseReport(text: string, file: string): DiffReport {
  const refuse = (why: string): never => {
    throw new AslError('input', `${file}: ${why}`, { advice: '--merge takes what asl diff --json prints' });
  };
  let json: unknown;
  try {
    json = parseJson(text);
  } catch (error) {
    refuse((error as AslError).message);
  }
  if (!isObject(json) || json.version !== 1) refuse('this is no report of version 1');
  const wrong = misfit(json, REPORT, 'report');
  return wrong ? refuse(`${wrong} is missing or damaged`) : (json as DiffReport);
}

function talliesOf({ encodings, mismatches, specGaps }: DiffReport): Tally[] {
  const findings = findingsOf(mismatches);
  return encodings.map((counts) => ({
    ...emptyTally(counts.encoding),
    ...counts,
    mismatches: findings.filter(({ encoding }) => encoding === counts.encoding),
    specGap: specGaps.find(({ encoding }) => encoding === counts.encoding),
  }));
}

/** A lost shard must not pass for one that found nothing. */
function shardProblems(reports: readonly DiffReport[]): string[] {
  const shards = reports.flatMap(({ shard }) => shard ?? []);
  const runs = new Map(shards.map((shard) => [`${shard.count} ${shard.plan}`, shard]));
  const why = runs.size > 1 ? ', as these shards are of runs with different seeds, counts or encodings' : '';
  return [...runs.values()].flatMap(({ count, plan }) => {
    const times = new Map<number, number>();
    for (const shard of shards)
      if (shard.count === count && shard.plan === plan)
        times.set(shard.index, (times.get(shard.index) ?? 0) + 1);
    const most = Math.max(...times.values());
    const uneven = [...times].find(([, each]) => each !== most);
    let missing = 1;
    while (times.has(missing)) missing++;
    if (missing <= count)
      return `shard ${missing}/${count} is missing${count - times.size > 1 ? `, and ${count - times.size - 1} more` : ''}${why}`;
    return uneven ? `shard ${uneven[0]}/${count} is given less often than another` : [];
  });
}

function coverageOf(reports: readonly DiffReport[]): DiffReport['coverage'] {
  const reached = new Set(reports.flatMap(({ shard }) => shard?.reached ?? []));
  const missed = new Map(
    reports.flatMap(({ coverage }) => coverage.unreached).map((line) => [lineKey(line), line]),
  );
  const unreached = [...missed].flatMap(([key, line]) => (reached.has(key) ? [] : line));
  const elsewhere = reports.reduce(
    (sum, { shard, coverage }) => sum + (shard ? 0 : coverage.lines - coverage.unreached.length),
    0,
  );
  return { lines: reached.size + elsewhere + unreached.length, unreached };
}

export function mergeReports(files: readonly string[], baseline?: Baseline): DiffReport {
  if (files.length === 0) throw new AslError('input', '--merge needs the files of the reports');
  return merged(
    files.map((file) => parseReport(readText(file), file)),
    files,
    baseline,
  );
}

export function merged(
  reports: readonly DiffReport[],
  files: readonly string[],
  baseline?: Baseline,
): DiffReport {
  const sum = (key: 'unknown' | 'unpredictable'): number =>
    reports.reduce((total, each) => total + each[key], 0);
  const stoppedAt = reports.findIndex(({ stopped }) => stopped);
  const totals = {
    ...sumUp(reports.flatMap(talliesOf)),
    unknown: sum('unknown'),
    unpredictable: sum('unpredictable'),
    coverage: coverageOf(reports),
    seed: reports[0].seed,
    traits: reports[0].traits,
    notes: [...new Set(reports.flatMap(({ notes }) => notes))],
  };
  const stopped = stoppedAt < 0 ? undefined : `${files[stoppedAt]} is of a run that did not finish`;
  return concluded(totals, { stopped, baseline, problems: shardProblems(reports) });
}
