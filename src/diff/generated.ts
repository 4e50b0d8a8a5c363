/** A run whose cases are generated. */
import { usableCores } from '../host/threads.js';
import { AslError } from '../parser/diagnostic.js';
import { isaOf, type Instruction } from '../spec/model.js';
import { Bench, type Block } from './bench.js';
import { blocksOf, defaultCount, isMine, ofOneState, selected } from './plan.js';
import { BenchThread, type WorkerOptions } from './pool.js';
import type { Session } from './session.js';
import { MODEL_LACKS, Sheet } from './results/sheet.js';
import { isImplemented, Surveyor, type Probe } from './survey.js';
import { emptyTally, type Tally } from './results/tally.js';

const FEW_ENCODINGS = 32;
const PROBES = { ofFew: 100, ofMany: 20 };
const CASES_WORTH_A_THREAD = 3000;
const MOST_DEFAULT_JOBS = 8;

type ModelOptions = Pick<WorkerOptions, 'source' | 'timeout'>;

async function brokenProbe(
  main: Bench,
  instruction: Instruction,
  { id, seen, ...trial }: Probe,
): Promise<Tally> {
  const sheet = new Sheet(instruction.encoding.name);
  const bench = main.for(instruction);
  await bench.offer({ sheet, id, run: bench.tracer.run(trial), known: seen });
  return bench.close(sheet);
}

/** The encodings that the model has. Those that it lacks, and any breakdown, go to `tallies`. */
async function survey(
  session: Session,
  bench: Bench,
  all: Instruction[],
  tallies: Tally[],
): Promise<Instruction[]> {
  const { link, options, signal } = session;
  const isFew = all.length <= FEW_ENCODINGS;
  if (isFew && options.count !== undefined) return all;
  const tries = isFew ? PROBES.ofFew : PROBES.ofMany;
  const surveyor = new Surveyor(link!, bench);
  const present: Instruction[] = [];
  for (const [i, instruction] of all.entries()) {
    if (signal.aborted) break;
    const { name } = instruction.encoding;
    options.onProgress?.(i, all.length, `asking the model about ${name}`);
    const probe = await surveyor.firstAnswer(instruction, tries);
    const isPresent = probe?.seen.outcome !== 'unsupported';
    if (isPresent) present.push(instruction);
    if (signal.aborted || !isMine(i, options.shard)) continue;
    const cases = Math.min(tries, options.count ?? tries);
    if (!isPresent)
      tallies.push({
        ...emptyTally(name),
        cases,
        unsupported: cases,
        reason: probe!.seen.message ?? MODEL_LACKS,
      });
    else if (probe?.seen.breakdown) tallies.push(await brokenProbe(bench, instruction, probe));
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

/** Asks a program about NOP, and gives a probe on which it broke down too if it answers no case at all. */
async function greet(session: Session, first: Instruction): Promise<Probe | undefined> {
  const link = session.link!;
  const surveyor = (): Surveyor => new Surveyor(link, session.bench());
  await link.start?.();
  // A program may declare its traits only along with its first answer.
  if (await surveyor().answersNop(isaOf(first.encoding))) return undefined;
  const probe = await surveyor().firstAnswer(first, 1);
  return probe?.seen.breakdown && probe;
}

/** The chosen encodings for which cases can be made. */
export function encodingsFor(session: Session, bench: Bench, chosen: readonly Instruction[]): Instruction[] {
  const { machine, masks } = bench.options.setup;
  const drawn = chosen.filter(({ encoding }) => encoding.diagram);
  const dropsAbsent = (machine.arch ?? machine.cpu) !== undefined || masks.outcomes.includes('undefined');
  const all = drawn.filter((instruction, i) => {
    if (dropsAbsent)
      session.options.onProgress?.(i, drawn.length, `checking the features of ${instruction.encoding.name}`);
    return !dropsAbsent || isImplemented(bench.tracer, instruction);
  });
  if (drawn.length < chosen.length)
    session.notes.push(
      `${chosen.length - drawn.length} encodings have no diagram, so no opcodes can be made for them`,
    );
  if (all.length < drawn.length)
    session.notes.push(
      `${drawn.length - all.length} encodings are left out, as the processor lacks their features`,
    );
  return all;
}

export async function generated(session: Session, model: ModelOptions): Promise<Tally[]> {
  const { spec, options } = session;
  const fitting = selected(spec, options);
  const chosen = ofOneState(fitting);
  const first = chosen.find(({ encoding }) => encoding.diagram);
  const fatal = model.source.kind === 'program' && first ? await greet(session, first) : undefined;
  const bench = session.bench();
  if (fatal) {
    const tally = await brokenProbe(bench, first!, fatal);
    session.stopper.abort('the model answers no case, not even NOP');
    return [tally];
  }
  if (chosen.length < fitting.length)
    session.notes.push(
      `${fitting.length - chosen.length} encodings of AArch32 are left out; --isa a32 or --isa t32 compares them`,
    );
  const tallies: Tally[] = [];
  const present = await survey(session, bench, encodingsFor(session, bench, chosen), tallies);
  const names = present.map(({ encoding }) => encoding.name);
  const blocks = blocksOf(names, options.count ?? defaultCount(names.length), options.shard);
  return [...(await runBlocks(session, bench, blocks, { ...bench.options, ...model })), ...tallies];
}
