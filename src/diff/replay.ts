/** A run whose cases come from files. */
import { DEFAULT_LIMITS } from '../machine/limits.js';
import { AslError } from '../parser/diagnostic.js';
import type { Spec } from '../spec/spec.js';
import type { Bench } from './bench.js';
import { casesIn, countCases, errorAt, type FiledCase } from './case-files.js';
import { observe, type Observation } from './models/observation.js';
import { isMine, isSelective, selected } from './plan.js';
import type { Session } from './session.js';
import { Sheet } from './sheet.js';
import { Surveyor } from './survey.js';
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

/** A page that cannot be used spoils its own cases, which the run of each reports, and no others. */
function encodingsOf(spec: Spec, { opcode, state }: FiledCase): string[] {
  try {
    return spec
      .for(state.isa)
      .table.candidates(opcode)
      .map(({ encoding }) => encoding.name);
  } catch (error) {
    if (error instanceof AslError) return [];
    throw error;
  }
}

async function benchFor(session: Session, { json, state }: FiledCase): Promise<Bench> {
  const { link } = session;
  if (!link?.start) return session.bench(link?.traits ?? json.traits);
  await link.start();
  // A program may declare its traits only along with its first answer.
  await new Surveyor(link, session.bench()).answersNop(state.isa);
  return session.bench();
}

export async function replay(session: Session, files: readonly string[]): Promise<Tally[]> {
  const { spec, link, options, signal } = session;
  const chosen =
    isSelective(options) && new Set(selected(spec, options).map(({ encoding }) => encoding.name));
  const sheets = new Map<string, Sheet>();
  const ids = new Set<string>();
  let bench: Bench | undefined;
  let position = 0;
  let done = 0;
  const longestLine = options.limits?.line ?? DEFAULT_LIMITS.line;
  const total = options.onProgress ? await countCases(files, longestLine) : 0;
  for await (const entry of casesIn(files, longestLine, spec.isa)) {
    done++;
    if (signal.aborted) break;
    const { opcode, state: before, file, line, id = `${file}:${line}` } = entry;
    const isFindable = entry.id !== undefined && file !== '-' && !ids.has(`${file}\n${id}`);
    ids.add(`${file}\n${id}`);
    const candidates = encodingsOf(spec, entry);
    if (chosen && !candidates.some((name) => chosen.has(name))) continue;
    if (!isMine(position++, options.shard)) continue;
    const known = link ? undefined : recorded(entry);
    bench ??= await benchFor(session, entry);
    const run = bench.tracer.run({ opcode, before });
    const encoding = run.execution.instruction?.encoding.name ?? candidates[0] ?? '(no encoding)';
    const sheet = sheets.get(encoding) ?? new Sheet(encoding, () => session.countHangs({ hangs: 1 }));
    sheets.set(encoding, sheet);
    const objection = link ? bench.reach.toGivenCase(run) : bench.reach.toOutcome(run);
    await bench.offer({ sheet, id, run, objection, known, file: isFindable ? file : undefined });
    options.onProgress?.(done, total, encoding);
  }
  const tallies: Tally[] = [];
  for (const sheet of sheets.values()) tallies.push(await bench!.close(sheet));
  return tallies;
}
