/** A run whose cases come from files. */
import { DEFAULT_LIMITS } from '../machine/limits.js';
import { AslError } from '../parser/diagnostic.js';
import { Bench, Sheet } from './bench.js';
import { casesIn, countCases, errorAt, type FiledCase } from './case-files.js';
import { flatCase, observe, type Observation } from './models/observation.js';
import { isMine, selected } from './plan.js';
import type { Session } from './session.js';
import type { Tally } from './tally.js';

function recorded(entry: FiledCase): Observation {
  const answer = entry.json.actual ?? entry.json.expect;
  if (answer === undefined) {
    const advice = 'record one under "expect", or give a model to run the cases on';
    throw errorAt(entry, new AslError('input', 'the case has no result to compare', { advice }));
  }
  const seen = observe(entry.state, { answer });
  if (seen.breakdown)
    throw errorAt(entry, new AslError('input', `the recorded result cannot be used: ${seen.message}`));
  return seen;
}

export async function replay(
  session: Session,
  files: readonly string[],
  globs: readonly string[],
): Promise<Tally[]> {
  const { spec, link, options, signal } = session;
  const chosen = new Set(selected(spec, globs).map(({ encoding }) => encoding.name));
  const sheets = new Map<string, Sheet>();
  const ids = new Set<string>();
  let bench: Bench | undefined;
  let position = 0;
  let done = 0;
  const longestLine = options.limits?.line ?? DEFAULT_LIMITS.line;
  const total = options.onProgress ? await countCases(files, longestLine) : 0;
  for await (const entry of casesIn(files, longestLine)) {
    done++;
    if (signal.aborted) break;
    const { opcode, state: before, file, line, id = `${file}:${line}` } = entry;
    const isFindable = entry.id !== undefined && file !== '-' && !ids.has(`${file}\n${id}`);
    ids.add(`${file}\n${id}`);
    const candidates = spec.table.candidates(opcode).map(({ encoding }) => encoding.name);
    if (globs.length > 0 && !candidates.some((name) => chosen.has(name))) continue;
    if (!isMine(position++, options.shard)) continue;
    let known = link ? undefined : recorded(entry);
    if (!bench) {
      // A program declares its traits along with its first answer.
      const first = link && observe(before, await link.ask(flatCase(id, { opcode, before })));
      bench = new Bench(spec, session.benchOptions(link ? link.traits : entry.json.traits), link, signal);
      if (first?.breakdown && bench.isFair({ opcode, before })) known = first;
    }
    const run = bench.tracer.run({ opcode, before });
    const encoding = run.execution.instruction?.encoding.name ?? candidates[0] ?? '(no encoding)';
    const sheet = sheets.get(encoding) ?? new Sheet(encoding);
    sheets.set(encoding, sheet);
    const { hangs } = sheet.tally;
    if (sheet.isHopeless) sheet.tally.abandoned++;
    else await bench.compare(sheet, id, run, known, isFindable ? file : undefined);
    session.countHangs({ hangs: sheet.tally.hangs - hangs });
    options.onProgress?.(done, total, encoding);
  }
  return [...sheets.values()].map((sheet) => bench!.close(sheet));
}
