/** Finds which encodings a model has, with bare cases that need none of the spec's ASL to be read. */
import { findRegister } from '../runtime/registers.js';
import { State } from '../runtime/state.js';
import type { Instruction } from '../spec/model.js';
import { drawOpcode } from './generate/opcodes.js';
import { Random } from './generate/random.js';
import { MODES } from './generate/shapes.js';
import type { Link } from './models/link.js';
import { flatCase, observe, type Observation } from './models/observation.js';
import type { Trial } from './tracer.js';
import type { Setup } from './traits.js';

const NOP = 0xd503201f;

export interface Probe extends Trial {
  readonly id: string;
  readonly seen: Observation;
}

async function probe(link: Link, id: string, trial: Trial): Promise<Probe> {
  return { ...trial, id, seen: observe(trial.before, await link.ask(flatCase(id, trial))) };
}

/** The first probe that the model does not call unsupported. */
export async function firstAnswer(
  link: Link,
  setup: Setup,
  { encoding }: Instruction,
  tries: number,
): Promise<Probe | undefined> {
  const random = new Random('survey', encoding.name);
  const { start, size } = setup.window ?? { start: 0n, size: 0n };
  for (let i = 0; i < tries; i++) {
    // Twenty probes have each length in each mode.
    const before = new State();
    before.pstate = MODES[i % MODES.length];
    before.vl = setup.vectorLengths[i % setup.vectorLengths.length];
    before.svl = setup.streamingVectorLengths[i % setup.streamingVectorLengths.length];
    findRegister('pc')!.set(before, BigInt.asUintN(64, start + size) & -4n);
    // Any register may be the base of an access.
    for (let n = 0; size > 0n && n < 32; n++)
      findRegister(n < 31 ? `x${n}` : 'sp')!.set(before, (start + size / 2n) & -16n);
    const sent = await probe(link, `${encoding.name}/probe${i}`, {
      opcode: drawOpcode(random, encoding.diagram!),
      before,
    });
    if (sent.seen.outcome !== 'unsupported') return sent;
  }
  return undefined;
}

/** Tells a model that breaks down on one case from one that answers none. */
export async function answersAtAll(link: Link, { before }: Trial): Promise<boolean> {
  return !(await probe(link, 'nop', { opcode: NOP, before })).seen.breakdown;
}
