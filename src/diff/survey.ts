/** Finds which encodings a model has, with bare cases that need none of the spec's ASL to be read. */
import { formatOpcode } from '../machine/execution.js';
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
import type { FlatCase } from './types.js';

const NOP = 0xd503201f;

export interface Probe extends Trial {
  readonly id: string;
  readonly seen: Observation;
}

/** Each length in each mode. */
function bareStates({ vectorLengths, streamingVectorLengths, window }: Setup): State[] {
  const bare = new State();
  if (window) {
    findRegister('pc')!.set(bare, BigInt.asUintN(64, window.start + window.size) & -4n);
    // Any register may be the base of an access.
    for (let n = 0; n < 32; n++)
      findRegister(n < 31 ? `x${n}` : 'sp')!.set(bare, (window.start + window.size / 2n) & -16n);
  }
  return Array.from({ length: Math.max(vectorLengths.length, streamingVectorLengths.length) }).flatMap(
    (_, i) => {
      const vl = vectorLengths[i % vectorLengths.length];
      const svl = streamingVectorLengths[i % streamingVectorLengths.length];
      return MODES.map((pstate) => Object.assign(bare.clone(), { vl, svl, pstate }));
    },
  );
}

export class Surveyor {
  private readonly states: { before: State; json: FlatCase['state'] }[];

  constructor(
    private readonly link: Link,
    setup: Setup,
  ) {
    this.states = bareStates(setup).map((before) => ({
      before,
      json: flatCase(0, { opcode: NOP, before }).state,
    }));
  }

  /** The first probe that the model does not call unsupported. */
  async firstAnswer({ encoding }: Instruction, tries: number): Promise<Probe | undefined> {
    const random = new Random('survey', encoding.name);
    for (let i = 0; i < tries; i++) {
      const probe = await this.probe(`${encoding.name}/probe${i}`, drawOpcode(random, encoding.diagram!), i);
      if (probe.seen.outcome !== 'unsupported') return probe;
    }
    return undefined;
  }

  /** Tells a model that breaks down on one case from one that answers none. */
  async answersAtAll(): Promise<boolean> {
    return !(await this.probe('nop', NOP, 1)).seen.breakdown;
  }

  private async probe(id: string, opcode: number, turn: number): Promise<Probe> {
    const { before, json } = this.states[turn % this.states.length];
    const reply = await this.link.ask({ id, opcode: formatOpcode(opcode), state: { ...json } });
    return { id, opcode, before, seen: observe(before, reply) };
  }
}
