/** A run whose cases come from files. */
import { DEFAULT_LIMITS } from '../machine/limits.js';
import { AslError } from '../parser/diagnostic.js';
import { Memory } from '../runtime/memory.js';
import { PSTATE_BIT, type State } from '../runtime/state.js';
import { overlay, stateFromJson, stateToJson } from '../cases/state-json.js';
import type { Instruction } from '../spec/model.js';
import type { Spec } from '../spec/spec.js';
import type { Bench } from './bench.js';
import { countCases, errorAt, type FiledCase } from './case-files.js';
import { differenceOf, type Difference } from './judge/difference.js';
import { observe, type Observation } from './models/observation.js';
import { isMine, isSelective, selected } from './plan.js';
import type { Session } from './session.js';
import { Sheet } from './results/sheet.js';
import { Surveyor } from './survey.js';
import type { Tally } from './results/tally.js';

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

/** The mask that `asl cases` writes. */
function skippedBits(entry: FiledCase, after: State): Difference | undefined {
  if (entry.json.unknown === undefined) return undefined;
  const blank = Object.assign(after.clone(), { memory: new Memory() });
  blank.values.fill(0n);
  blank.pstate &= ~(0b1111 << PSTATE_BIT.nzcv);
  try {
    return differenceOf(blank, overlay(blank.clone(), entry.json.unknown));
  } catch (error) {
    throw error instanceof AslError ? errorAt(entry, error) : error;
  }
}

/** A page that cannot be used spoils its own cases, which the run of each reports, and no others. */
function instructionsOf(spec: Spec, { opcode, state }: FiledCase): readonly Instruction[] {
  try {
    return spec.for(state.isa).table.candidates(opcode);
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
  const benches = new Map<Sheet, Bench>();
  let main: Bench | undefined;
  let latest: Bench | undefined;
  let position = 0;
  let done = 0;
  const longestLine = options.limits?.line ?? DEFAULT_LIMITS.line;
  const total = options.onProgress ? await countCases(files, longestLine) : 0;
  for await (const entry of session.casesIn(files)) {
    done++;
    if (signal.aborted) break;
    const { opcode, file, line, id = `${file}:${line}` } = entry;
    const isFindable = entry.id !== undefined && file !== '-' && !ids.has(`${file}\n${id}`);
    ids.add(`${file}\n${id}`);
    const instructions = instructionsOf(spec, entry);
    const candidates = instructions.map(({ encoding }) => encoding.name);
    if (chosen && !candidates.some((name) => chosen.has(name))) continue;
    if (!isMine(position++, options.shard)) continue;
    main ??= await benchFor(session, entry);
    const bench = instructions.length > 0 ? main.for(instructions[0]) : main;
    // The two share the model, which answers in order.
    if (bench !== latest) await latest?.settle();
    latest = bench;
    const before =
      bench === main ? entry.state : stateFromJson(stateToJson(entry.state), bench.tracer.machine.origin);
    const known = link ? undefined : recorded({ ...entry, state: before });
    const run = bench.tracer.run({ opcode, before });
    const encoding = run.execution.instruction?.encoding.name ?? candidates[0] ?? '(no encoding)';
    const sheet = sheets.get(encoding) ?? new Sheet(encoding, () => session.countHangs({ hangs: 1 }));
    sheets.set(encoding, sheet);
    benches.set(sheet, bench);
    const objection = link ? bench.reach.toGivenCase(run) : bench.reach.toOutcome(run);
    await bench.offer({
      sheet,
      id,
      run,
      objection,
      known,
      skipped: skippedBits(entry, run.after),
      file: isFindable ? file : undefined,
    });
    options.onProgress?.(done, total, encoding);
  }
  const tallies: Tally[] = [];
  await latest?.settle();
  for (const [sheet, bench] of benches) tallies.push(await bench.close(sheet));
  return tallies;
}
