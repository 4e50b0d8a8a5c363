import { accessSync, constants, existsSync, mkdirSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { constants as osConstants } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import { baselineText, parseBaseline, readBaseline, type Baseline } from '../diff/results/baseline.js';
import { concluded } from '../diff/results/conclusion.js';
import { mergeReports } from '../diff/results/merge.js';
import { runCampaign } from '../diff/campaign.js';
import { reproducerLines } from '../diff/case-files.js';
import { reportText } from '../diff/report/text.js';
import type { DiffOptions, DiffReport, ModelTraits } from '../diff/types.js';
import { fileError } from '../host/files.js';
import { AslError } from '../parser/diagnostic.js';
import { readTraits, setupFor } from '../diff/traits.js';
import { loadSpec } from '../spec/load.js';
import type { DiffFlags } from './diff-flags.js';
import { colors, EXIT, note, toJson, write } from './output.js';
import { Progress, progressLog } from './progress.js';
import { loadOptionsOf, machineOptionsOf, specPaths } from './session.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function parts(option: string, text: string, pattern: RegExp, example: string): string[] {
  const match = pattern.exec(text.trim());
  if (!match)
    throw new AslError('input', `${option} cannot be '${text}'`, {
      advice: `write it as in ${option} ${example}`,
    });
  return match.slice(1);
}

function numberOf(option: string, text: string | undefined): number | undefined {
  return text === undefined
    ? undefined
    : Number(parts(option, text.replaceAll('_', ''), /^(\d*\.?\d+(?:e\d+)?)$/, '4')[0]);
}

const list = (text: string | undefined): string[] | undefined => text?.split(/[\s,]+/).filter(Boolean);

function traitsOf({ features, vl, svl, memory, ignore, extraState }: DiffFlags): ModelTraits {
  const [start, size] =
    memory === undefined ? [] : parts('--memory', memory, /^(\w+)[:+](\w+)$/, '0x10000:0x8000');
  return {
    features: list(features),
    ignore: list(ignore?.join()),
    extraState: list(extraState),
    vectorLengths: list(vl)?.map(Number),
    streamingVectorLengths: list(svl ?? vl)?.map(Number),
    memory: memory === undefined ? undefined : { start, size },
  };
}

function programOf(
  args: string[],
  { program, gdb, sysroot, from, json, baseline, writeBaseline }: DiffFlags,
): DiffOptions['program'] {
  if (program === undefined && gdb === undefined) {
    if ((sysroot ?? from) === undefined) return undefined;
    throw new AslError('input', '--sysroot and --from go with --program');
  }
  if ((baseline ?? writeBaseline) !== undefined)
    throw new AslError(
      'input',
      'a program is compared only up to its first difference, so it takes no baseline',
    );
  return { file: program, args, gdb, sysroot, from, output: json ? 'stderr' : 'inherit' };
}

export function optionsOf(words: string[], flags: DiffFlags): DiffOptions {
  const program = programOf(words, flags);
  const shard =
    flags.shard === undefined
      ? undefined
      : parts('--shard', flags.shard, /^(\d+)\/(\d+)$/, '1/4').map(Number);
  return {
    ...loadOptionsOf(flags),
    ...machineOptionsOf(flags),
    spec: specPaths(flags),
    program,
    encodings: program ? [] : words,
    exclude: list(flags.exclude?.join()),
    groups: list(flags.group?.join()),
    baseline: flags.baseline,
    model: flags.model,
    modelCommand: flags.modelCmd,
    runnerPrefix: flags.runnerPrefix,
    cases: flags.cases,
    traits: traitsOf(flags),
    count: numberOf('--count', flags.count),
    seed: /^\d{1,15}$/.test(flags.seed ?? '') ? Number(flags.seed) : flags.seed,
    jobs: numberOf('--jobs', flags.jobs),
    shard: shard && { index: shard[0], count: shard[1] },
    timeout: numberOf('--timeout', flags.timeout),
  };
}

function writing(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw error instanceof AslError ? error : fileError('write', path, error);
  }
}

/** Before the run, so that a long one is not lost to a mistyped path, nor an input to its own report. */
function checkWritable(path: string, inputs: readonly (string | undefined)[]): void {
  writing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    if (!existsSync(path)) return accessSync(dirname(path), constants.W_OK);
    if (statSync(path).isDirectory()) throw new AslError('input', `cannot write ${path}: it is a folder`);
    const isInput = (input?: string): boolean =>
      input !== undefined && existsSync(input) && realpathSync(input) === realpathSync(path);
    if (statSync(path).isFile() && inputs.some(isInput))
      throw new AslError('input', `cannot write ${path}: this run reads it`);
    accessSync(path, constants.W_OK);
  });
}

/** A signal ends the run, and its models, in good order. A second one ends this process at once. */
async function runUntilSignal(
  options: DiffOptions,
): Promise<{ report: DiffReport; signal?: NodeJS.Signals }> {
  const controller = new AbortController();
  const stop = (signal: NodeJS.Signals): void => controller.abort(signal);
  let bar = { total: -1, progress: new Progress(0) };
  const log = progressLog();
  const onProgress = (done: number, total: number, label: string): void => {
    if (total !== bar.total) {
      bar.progress.clear();
      bar = { total, progress: new Progress(total) };
    }
    bar.progress.update(done, label);
    log(done, total, label);
  };
  for (const signal of SIGNALS) process.once(signal, stop);
  try {
    const report = await runCampaign({
      ...options,
      onProgress,
      signal: controller.signal,
    });
    return { report, signal: controller.signal.reason };
  } finally {
    bar.progress.clear();
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}

/** What was found is now known, so only a problem of the run as a whole still fails it. */
function recordBaseline(report: DiffReport, path: string): DiffReport {
  if (report.stopped || report.agree + report.disagree === 0) {
    note(`${path} was not written, as the run ${report.stopped ? 'did not finish' : 'compared nothing'}`);
    return report;
  }
  const text = baselineText(report, earlierBaseline(path));
  writing(path, () => writeFileSync(path, text));
  note(`wrote ${path}`);
  const problems = report.problems.filter((problem) => problem.startsWith('shard '));
  return concluded(report, { baseline: parseBaseline(text, path), problems });
}

function earlierBaseline(path: string): Baseline {
  return existsSync(path) && statSync(path).size > 0 ? readBaseline(path) : [];
}

/** The traces go in a folder beside the page. */
async function writeHtml(path: string, report: DiffReport, options: DiffOptions): Promise<void> {
  const { reportHtml, traceOf } = await import('../diff/report/html.js');
  const spec = await loadSpec(options.spec as string[], options);
  const { machine } = setupFor(spec, options, readTraits(report.traits), []);
  const folder = `${basename(path, extname(path))}-traces`;
  const links = report.causes.map(({ reproducer }, i) => {
    if (spec.select(reproducer.encoding).length === 0) return undefined;
    const file = join(dirname(path), folder, `cause-${i + 1}.html`);
    checkWritable(file, []);
    writing(file, () => writeFileSync(file, traceOf(spec, machine, reproducer)));
    return `${encodeURIComponent(folder)}/${basename(file)}`;
  });
  if (links.includes(undefined))
    note('some reproducers have no trace, as --spec does not have their encodings');
  writing(path, () => writeFileSync(path, reportHtml(report, links)));
}

export async function diff(words: string[], flags: DiffFlags): Promise<void> {
  const { save, junit, html, baseline, writeBaseline, merge } = flags;
  const options = { ...optionsOf(merge ? [] : words, flags) };
  const inputs = [
    merge ? words : [],
    flags.cases,
    specPaths(flags),
    flags.include,
    flags.errata,
    flags.model,
    flags.program,
  ].flat();
  for (const path of [save, junit, html]) if (path !== undefined) checkWritable(path, [...inputs, baseline]);
  if (writeBaseline !== undefined) {
    checkWritable(writeBaseline, inputs);
    earlierBaseline(writeBaseline);
    // The first run has no file to read yet.
    if (baseline === writeBaseline) options.baseline = undefined;
  }
  const { report: found, signal } = merge
    ? {
        report: mergeReports(
          words,
          options.baseline === undefined ? undefined : readBaseline(options.baseline),
        ),
      }
    : await runUntilSignal(options);
  const report = writeBaseline === undefined ? found : recordBaseline(found, writeBaseline);
  report.notes.forEach(note);
  process.exitCode = signal ? 128 + osConstants.signals[signal] : report.passed ? EXIT.answer : EXIT.finding;
  if (save !== undefined) writing(save, () => writeFileSync(save, reproducerLines(report)));
  if (junit !== undefined) {
    const { junitXml } = await import('../diff/report/junit.js');
    writing(junit, () => writeFileSync(junit, junitXml(report)));
  }
  if (html !== undefined) await writeHtml(html, report, options);
  if (flags.json) report.problems.forEach(note);
  const paint = { heading: colors.bold, good: colors.green, bad: colors.red };
  await write(`${flags.json ? toJson(report) : reportText(report, { paint, verbose: flags.verbose })}\n`);
}
