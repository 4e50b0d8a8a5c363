/** One run of `diff`, from its options to its report. */
import { digest } from '../host/digest.js';
import { baseName, kindOfPath } from '../host/files.js';
import type { Isa } from '../runtime/isa.js';
import { idleIncludeNotes } from '../machine/idle-includes.js';
import { Machine } from '../machine/machine.js';
import { loadSpec } from '../spec/load.js';
import { Spec } from '../spec/spec.js';
import { readBaseline } from './results/baseline.js';
import { generated } from './generated.js';
import { modelSource, openLink } from './models/open.js';
import { checkNumbers, listOf, ofOneState, selected } from './plan.js';
import { replay } from './replay.js';
import { Session } from './session.js';
import { concluded } from './results/conclusion.js';
import { sumUp } from './results/tally.js';
import type { DiffOptions, DiffReport } from './types.js';

const DEFAULT_TIMEOUT = 10;

/** It tells which QEMU is wanted. A pipe cannot be looked into first, so there `--isa` must say. */
async function firstIsa(session: Session, [file]: readonly string[]): Promise<Isa> {
  const { spec, options } = session;
  if (file === undefined) return ofOneState(selected(spec, options))[0]?.encoding.isa ?? spec.isa;
  if (kindOfPath(file) !== 'file') return spec.isa;
  for await (const { state } of session.casesIn([file])) return state.isa;
  return spec.isa;
}

/** The same for all the shards of one run. */
function planOf({ spec, options, seed }: Session): string {
  const names = selected(spec, options).map(({ encoding }) => encoding.name);
  return digest(`${seed} ${options.count}`, ...listOf(options.cases).map(baseName), ...names).slice(0, 16);
}

export async function runCampaign(options: DiffOptions): Promise<DiffReport> {
  checkNumbers(options);
  const { model, modelCommand, program, timeout = DEFAULT_TIMEOUT } = options;
  const files = listOf(options.cases);
  const baseline = options.baseline === undefined ? undefined : readBaseline(options.baseline);
  const paths = options.spec instanceof Spec ? undefined : listOf(options.spec);
  const session = new Session(
    paths
      ? await loadSpec(paths, options)
      : (options.spec as Spec).for(options.isa ?? (options.spec as Spec).isa),
    paths,
    options,
  );
  const source = program
    ? undefined
    : modelSource(options, model === 'qemu' ? await firstIsa(session, files) : undefined);
  const { stopper, signal } = session;
  if (source && (files.length === 0 || model !== undefined || modelCommand !== undefined))
    session.link = await openLink(source, session.given, timeout);
  const interrupt = (): void => stopper.abort('it was interrupted');
  signal.addEventListener('abort', () => void session.link?.close());
  options.signal?.addEventListener('abort', interrupt);
  if (options.signal?.aborted) interrupt();
  try {
    const followed =
      program && (await (await import('./program/run.js')).followProgram(session, program, timeout));
    const tallies =
      followed?.tallies ??
      (await (files.length > 0 ? replay(session, files) : generated(session, { source: source!, timeout })));
    const { seed, traits } = session;
    const idle = options.include?.length ? idleIncludeNotes(new Machine(session.spec, session.given)) : [];
    const notes = [...session.spec.notes, ...idle, ...session.notes];
    const stopped = signal.aborted ? signal.reason : undefined;
    const totals = sumUp(tallies, options.shard);
    const shard = totals.shard && { ...totals.shard, plan: planOf(session) };
    return concluded(
      { ...totals, ...(shard && { shard }), seed, traits, notes, program: followed?.program },
      { stopped, baseline },
    );
  } finally {
    options.signal?.removeEventListener('abort', interrupt);
    await session.link?.close();
  }
}
