/** Test vectors: generated cases with the spec's results, for a suite that compares them by itself. */
import { resultOf, type Result } from '../cases/cases.js';
import { changesBetween, type StateJson } from '../cases/state-json.js';
import { canonicalChoices } from '../machine/choices.js';
import { findRegister } from '../runtime/registers.js';
import { Memory } from '../runtime/memory.js';
import type { State } from '../runtime/state.js';
import { alternatives, Answers, otherFillers, TELLING_FILLERS, withAmounts } from './judge/allowed.js';
import type { Bench } from './bench.js';
import { differenceOf, isEmpty, widen, type Difference } from './judge/difference.js';
import { encodingsFor } from './generated.js';
import { flatCase } from './models/observation.js';
import { blocksOf, defaultCount, selected } from './plan.js';
import type { Session } from './session.js';
import { isAnswered, type Run } from './tracer.js';
import type { FlatCase } from './types.js';

export interface Vector extends FlatCase {
  expect: Result;
  /** The bits of the state afterwards that a suite must not compare, in the form of a state. */
  unknown?: StateJson;
}

const TRIES = 8;

const footprint = ({ execution: { outcome, accesses } }: Run): string =>
  [outcome, ...accesses.map(({ address }) => address)].join();

/** Undefined if an UNKNOWN value decides more than bits, such as the outcome or an address. */
function unknownBits({ tracer }: Bench, run: Run): Difference | undefined {
  const unknown: Difference = { registers: new Map(), bytes: new Map() };
  let tried = 0;
  for (const filler of run.metUnknown ? otherFillers() : []) {
    if (tried++ === TELLING_FILLERS && isEmpty(unknown)) break;
    const other = tracer.run(run, { filler });
    if (footprint(other) !== footprint(run)) return undefined;
    if (run.execution.outcome === 'ok') widen(unknown, differenceOf(run.after, other.after));
  }
  return unknown;
}

/** A vector has one result, so a case is of no use if a choice that was left open would give another. */
function hangsOnChoice({ tracer, options }: Bench, run: Run): boolean {
  if (run.execution.choices.length === 0) return false;
  const pinned = new Set(canonicalChoices(options.setup.machine.choices ?? {}).keys());
  const met = withAmounts(run.execution.choices, run, { outcome: 'ok' });
  return [...alternatives(new Answers(), met, pinned)].some((choices) => {
    const { execution, after } = tracer.run(run, { choices });
    return (
      execution.outcome !== run.execution.outcome ||
      (execution.outcome === 'ok' && !isEmpty(differenceOf(run.after, after)))
    );
  });
}

function asState({ registers, bytes }: Difference, like: State): StateJson {
  const blank = Object.assign(like.clone(), { memory: new Memory() });
  for (const register of registers.keys()) register.set(blank, 0n);
  const masks = blank.clone();
  registers.forEach((bits, register) => register.set(masks, BigInt.asUintN(register.width(like), bits)));
  bytes.forEach((bits, address) => masks.memory.write(address, 1, bits));
  return changesBetween(blank, masks);
}

function vectorOf(bench: Bench, id: string, run: Run): Vector | undefined {
  const unknown = hangsOnChoice(bench, run) ? undefined : unknownBits(bench, run);
  if (!unknown) return undefined;
  const { before, after, execution } = run;
  const ignored = [...bench.options.setup.masks.bits].map(
    ([name, bits]) => [findRegister(name)!, bits] as const,
  );
  if (execution.outcome === 'ok') widen(unknown, { registers: new Map(ignored), bytes: new Map() });
  return {
    ...flatCase(id, run),
    expect: resultOf(execution, before, after),
    ...(!isEmpty(unknown) && { unknown: asState(unknown, after) }),
  };
}

/** The session's notes then say which encodings came short. */
export function* vectorsOf(session: Session): Iterable<Vector> {
  const { spec, options, seed } = session;
  const main = session.bench();
  const all = new Map(
    encodingsFor(session, main, selected(spec, options)).map((each) => [each.encoding.name, each]),
  );
  const short = new Set<string>();
  /** For each encoding that the spec has run to its end: whether any such case became a vector. */
  const completes = new Map<string, boolean>();
  for (const { encoding, first, count, stripe } of blocksOf(
    [...all.keys()],
    options.count ?? defaultCount(all.size),
    options.shard,
  )) {
    const bench = main.for(all.get(encoding)!);
    const generator = bench.generator(all.get(encoding)!, seed, encoding, first);
    for (let number = first; number < first + count; number++) {
      let vector: Vector | undefined;
      for (let tries = short.has(encoding) ? 1 : TRIES; tries > 0 && !vector; tries--) {
        const { run, objection } = generator.next();
        if (objection || !isAnswered(run)) continue;
        vector = vectorOf(bench, `${encoding}/${number}`, run);
        if (run.execution.outcome === 'ok') completes.set(encoding, completes.get(encoding) || !!vector);
      }
      if (!vector) short.add(encoding);
      else if (!stripe || number % stripe.divisor === stripe.remainder) yield vector;
    }
  }
  const tell = (names: readonly string[], what: string): void => {
    const more = names.length > 8 ? ` and ${names.length - 8} more` : '';
    if (names.length > 0) session.notes.push(`${names.slice(0, 8).join(', ')}${more} ${what}`);
  };
  tell(
    [...short],
    'got fewer cases: the spec could not run the rest, or their results hang on a choice that --choose can make',
  );
  tell(
    [...completes].flatMap(([name, has]) => (has ? [] : name)),
    "got no case that runs to its end, as those hang on a choice; 'asl run' names it, and --choose can make it",
  );
}
