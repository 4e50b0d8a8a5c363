/** A run whose cases are generated. */
import { usableCores } from '../host/threads.js';
import { AslError } from '../parser/diagnostic.js';
import type { Instruction } from '../spec/model.js';
import { Bench, Sheet, type Block } from './bench.js';
import { blocksOf, defaultCount, isMine, selected } from './plan.js';
import { BenchThread, type WorkerOptions } from './pool.js';
import type { Session } from './session.js';
import { Surveyor, type Probe } from './survey.js';
import { emptyTally, type Tally } from './tally.js';
import type { Setup } from './traits.js';

const FEW_ENCODINGS = 32;
const PROBES = { ofFew: 100, ofMany: 20 };
const CASES_WORTH_A_THREAD = 3000;
const MOST_DEFAULT_JOBS = 8;

type ModelOptions = Pick<WorkerOptions, 'source' | 'timeout'>;

async function brokenProbe(bench: Bench, { encoding }: Instruction, probe: Probe): Promise<Tally> {
  const sheet = new Sheet(encoding.name);
  await bench.compare(sheet, probe.id, bench.tracer.run(probe), probe.seen);
  return bench.close(sheet);
}

/** The encodings that the model has. Those that it lacks, and any breakdown, go to `tallies`. */
async function survey(
  session: Session,
  bench: Bench,
  setup: Setup,
  all: Instruction[],
  tallies: Tally[],
): Promise<Instruction[]> {
  const { link, options, signal } = session;
  const isFew = all.length <= FEW_ENCODINGS;
  if (isFew && options.count !== undefined) return all;
  const tries = isFew ? PROBES.ofFew : PROBES.ofMany;
  const surveyor = new Surveyor(link!, setup);
  const present: Instruction[] = [];
  for (const [i, instruction] of all.entries()) {
    if (signal.aborted) break;
    const { name } = instruction.encoding;
    options.onProgress?.(i, all.length, `asking the model about ${name}`);
    const probe = await surveyor.firstAnswer(instruction, tries);
    if (probe) present.push(instruction);
    if (signal.aborted || !isMine(i, options.shard)) continue;
    const cases = Math.min(tries, options.count ?? tries);
    if (!probe) tallies.push({ ...emptyTally(name), cases, unsupported: cases });
    else if (probe.seen.breakdown && bench.isFair(probe))
      tallies.push(await brokenProbe(bench, instruction, probe));
    session.countHangs({ hangs: probe?.seen.breakdown === 'hang' ? 1 : 0 });
  }
  return present;
}

function jobsFor({ options, specPaths }: Session, { source }: ModelOptions, cases: number): number {
  const portable = specPaths !== undefined && source.kind !== 'object';
  if (!portable && (options.jobs ?? 1) > 1)
    throw new AslError('input', 'with several jobs, the spec and the model must be given by name or path');
  // A user's program may not expect to run twice at once.
  const mayChoose = portable && (source.kind !== 'program' || options.model === 'qemu');
  const useful = Math.min(usableCores(), MOST_DEFAULT_JOBS, Math.ceil(cases / CASES_WORTH_A_THREAD));
  return options.jobs ?? (mayChoose ? useful : 1);
}

async function runBlocks(
  session: Session,
  bench: Bench,
  blocks: Block[],
  workerOptions: WorkerOptions,
): Promise<Tally[]> {
  const { signal, options } = session;
  const total = blocks.reduce((sum, { count }) => sum + count, 0);
  const jobs = Math.min(blocks.length, jobsFor(session, workerOptions, total));
  const threads = Array.from({ length: jobs - 1 }, () => new BenchThread(workerOptions));
  const closeThreads = (): Promise<unknown> => Promise.all(threads.map((thread) => thread.close()));
  const tallies: Tally[] = [];
  let next = 0;
  let done = 0;
  const work = async (runner: Pick<Bench, 'runBlock'>): Promise<void> => {
    while (next < blocks.length && !signal.aborted) {
      const i = next++;
      options.onProgress?.(done, total, blocks[i].encoding);
      session.countHangs((tallies[i] = await runner.runBlock(blocks[i])));
      done += blocks[i].count;
    }
  };
  signal.addEventListener('abort', closeThreads);
  try {
    await Promise.all([bench, ...threads].map(work));
  } finally {
    next = blocks.length;
    await closeThreads();
  }
  return tallies.filter(Boolean);
}

export async function generated(
  session: Session,
  model: ModelOptions,
  globs: readonly string[],
): Promise<Tally[]> {
  const { spec, options, signal } = session;
  const link = session.link!;
  const chosen = selected(spec, globs);
  const all = chosen.filter(({ encoding }) => encoding.diagram);
  // A program declares its traits along with its first answer.
  const greets = model.source.kind === 'program' && all.length > 0;
  const greeter = new Surveyor(link, session.benchOptions({}).setup);
  const greeting = greets ? await greeter.firstAnswer(all[0], 1) : undefined;
  const isDead = greeting?.seen.breakdown !== undefined && !(await greeter.answersAtAll());
  const benchOptions = session.benchOptions(link.traits);
  if (all.length < chosen.length)
    session.notes.push(
      `${chosen.length - all.length} encodings have no diagram, so no opcodes can be made for them`,
    );
  const bench = new Bench(spec, benchOptions, link, signal);
  const tallies: Tally[] = [];
  if (greeting?.seen.breakdown && (isDead || (isMine(0, options.shard) && bench.isFair(greeting))))
    tallies.push(await brokenProbe(bench, all[0], greeting));
  if (isDead) session.stopper.abort('the model answers no case, not even NOP');
  const present = await survey(session, bench, benchOptions.setup, all, tallies);
  const names = present.map(({ encoding }) => encoding.name);
  const blocks = blocksOf(names, options.count ?? defaultCount(names.length), options.shard);
  return [...(await runBlocks(session, bench, blocks, { ...benchOptions, ...model })), ...tallies];
}
