/** One run of `diff`, from its options to its report. */
import { loadSpec } from '../spec/load.js';
import { Spec } from '../spec/spec.js';
import { generated } from './generated.js';
import { modelSource, openLink } from './models/open.js';
import { checkNumbers } from './plan.js';
import { replay } from './replay.js';
import { Session } from './session.js';
import { sumUp } from './tally.js';
import type { DiffOptions, DiffReport } from './types.js';

const DEFAULT_TIMEOUT = 10;

const listOf = (given: string | readonly string[] = []): readonly string[] =>
  typeof given === 'string' ? [given] : given;

export async function runCampaign(options: DiffOptions): Promise<DiffReport> {
  checkNumbers(options);
  const { model, modelCommand, timeout = DEFAULT_TIMEOUT } = options;
  const files = listOf(options.cases);
  const globs = listOf(options.encodings);
  const source = modelSource(options);
  const paths = options.spec instanceof Spec ? undefined : listOf(options.spec);
  const session = new Session(
    paths ? await loadSpec(paths, options) : (options.spec as Spec),
    paths,
    options,
  );
  const { stopper, signal } = session;
  if (files.length === 0 || model !== undefined || modelCommand !== undefined)
    session.link = await openLink(source, session.given, timeout);
  const interrupt = (): void => stopper.abort('it was interrupted');
  signal.addEventListener('abort', () => void session.link?.close());
  options.signal?.addEventListener('abort', interrupt);
  if (options.signal?.aborted) interrupt();
  try {
    const tallies = await (files.length > 0
      ? replay(session, files, globs)
      : generated(session, { source, timeout }, globs));
    const { seed, traits } = session;
    const notes = [...session.spec.notes, ...session.notes];
    return { ...sumUp(tallies, signal.aborted ? signal.reason : undefined), seed, traits, notes };
  } finally {
    options.signal?.removeEventListener('abort', interrupt);
    await session.link?.close();
  }
}
