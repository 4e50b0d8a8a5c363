/** The other executions that the architecture allows for a case. */
import { AMOUNTS, type Choice } from '../../machine/choices.js';
import { fromInt } from '../../runtime/bits.js';
import { ONES_FILLER, type Filler } from '../../runtime/filler.js';
import { changedRegisters } from '../../runtime/registers.js';
import { Random } from '../generate/random.js';
import type { Observation } from '../models/observation.js';
import type { Trial } from '../tracer.js';

const RANDOM_FILLERS = 32;
/** If none of the first so many fillers moves a bit, nothing depends on an UNKNOWN value. */
export const TELLING_FILLERS = 4;

/**
 * All ones shows each bit that is copied or carried, random values each bit that is mixed with others,
 * and the signed limits and 1 what overflows or is compared.
 */
export function* otherFillers(): Generator<Filler> {
  yield ONES_FILLER;
  const random = new Random('filler');
  const choose = (count: number): number => random.below(count);
  const sign = (width: number): bigint => (1n << BigInt(width)) >> 1n;
  for (let i = 0; i < RANDOM_FILLERS; i++) {
    yield { choose, bits: (width) => fromInt(width, random.bits(width)) };
    const edges = (width: number): bigint[] => [sign(width), sign(width) - 1n, 1n, 0n, -1n];
    const edge = (width: number): bigint => (i < 3 ? edges(width)[i] : random.pick(edges(width)));
    if (i < 12) yield { choose, bits: (width) => fromInt(width, edge(width)) };
  }
}

/** Answers for one execution. It counts the questions, as one that is put for each element may change its answer. */
export class Answers extends Map<string, string> {
  readonly asked = new Map<string, number>();

  constructor(
    readonly given: ReadonlyMap<string, string> = new Map(),
    /** This choice has the answer `until` for its first `count` questions. */
    private readonly delay?: { name: string; count: number; until: string },
  ) {
    super(given);
  }

  with(given: ReadonlyMap<string, string>): Answers {
    return new Answers(given, this.delay);
  }

  override has(name: string): boolean {
    this.asked.set(name, (this.asked.get(name) ?? 0) + 1);
    return super.has(name);
  }

  override get(name: string): string | undefined {
    const { delay } = this;
    return delay?.name === name && this.asked.get(name)! <= delay.count ? delay.until : super.get(name);
  }
}

/** Where any amount is allowed, the one that the model chose shows in how far it moved a register. */
export function withAmounts(met: readonly Choice[], { before }: Trial, { after }: Observation): Choice[] {
  const amounts = (after ? changedRegisters(before, after) : []).flatMap((register) => {
    const [was, is] = [before, after!].map((state) =>
      Math.abs(Number(BigInt.asIntN(64, register.get(state)))),
    );
    return register.bank === 'scalar' && Number.isSafeInteger(was - is) ? Math.abs(was - is) : [];
  });
  const allowed = [...new Set([0, ...amounts, Number.MAX_SAFE_INTEGER])].map(String);
  return met.map((choice) => (AMOUNTS.has(choice.name) ? { ...choice, allowed } : choice));
}

/** A load that may fail without a fault can do so first at any element. */
export const MAY_CHANGE_MIDWAY = 'NONFAULT';

/** The answers that differ from `answers` in one choice that it left open. */
export function* alternatives(
  answers: Answers,
  met: readonly Choice[],
  pinned: ReadonlySet<string>,
): Generator<Answers> {
  const settled = new Map(answers.given);
  for (const { name, answer, allowed } of met) {
    if (settled.has(name) || pinned.has(name)) continue;
    for (const other of allowed.filter((each) => each !== answer)) {
      const given = new Map([...settled, [name, other]]);
      const delays = name === MAY_CHANGE_MIDWAY ? (answers.asked.get(name) ?? 1) : 1;
      yield answers.with(given);
      for (let count = 1; count < delays; count++) yield new Answers(given, { name, count, until: answer });
    }
    settled.set(name, answer);
  }
}
