/** Finds which encodings a model has. Where it can, it asks with bare cases that need none of the spec's ASL to be read. */
import { factsOf } from '../machine/facts.js';
import type { Isa } from '../runtime/isa.js';
import { findRegister } from '../runtime/registers.js';
import { blankState, State } from '../runtime/state.js';
import type { Instruction } from '../spec/model.js';
import { PC } from './architecture/a64.js';
import { NOPS } from './architecture/architecture.js';
import type { Bench } from './bench.js';
import { drawOpcode } from './generate/opcodes.js';
import { Random } from './generate/random.js';
import { MODES } from './generate/shapes.js';
import type { Link } from './models/link.js';
import { flatCase, observe, type Observation } from './models/observation.js';
import { firstPc } from './reach.js';
import { isAnswered, isExcused, type Tracer, type Trial } from './tracer.js';
import type { Setup } from './traits.js';

export interface Probe extends Trial {
  readonly id: string;
  readonly seen: Observation;
}

const OPCODES_TRIED = 48;

/** Whether the processor has the features for any form of an encoding. */
export function isImplemented(tracer: Tracer, { encoding }: Instruction): boolean {
  const { hasFeature } = tracer.machine;
  const text = encoding.decode.map((source) => source.text).join('\n');
  if (!/\bHave\w+\(/.test(text) && (text.match(/\bFEAT_\w+/g) ?? []).every((each) => hasFeature(each)))
    return true;
  const random = new Random('implemented', encoding.name);
  // Some forms are UNDEFINED on short vectors.
  const { origin, profile } = tracer.machine;
  const lengths = {
    vl: hasFeature('FEAT_SVE') ? Math.min(512, profile.vectorLength) : 128,
    svl: hasFeature('FEAT_SME') ? 512 : 128,
  };
  const before = encoding.isa
    ? blankState(encoding.isa)
    : Object.assign(blankState(typeof origin === 'string' ? 'a64' : origin), lengths);
  let stop: number | undefined;
  for (let i = 0; i < OPCODES_TRIED; i++) {
    const { execution, reached } = tracer.run({ opcode: drawOpcode(random, encoding.diagram!), before });
    if (
      execution.outcome !== 'undefined' &&
      !isExcused(execution) &&
      execution.instruction?.encoding === encoding
    )
      return true;
    // A first statement that stops several opcodes in a row is the test of the feature.
    stop = reached.size <= 2 ? (stop ?? 0) + 1 : -OPCODES_TRIED;
    if (stop >= OPCODES_TRIED / 4) break;
  }
  return false;
}

/** Each length in each mode. */
function bareStates(setup: Setup, modes: readonly number[]): State[] {
  const { vectorLengths, streamingVectorLengths, window } = setup;
  const bare = new State();
  PC.set(bare, firstPc(setup));
  // Any register may be the base of an access.
  for (let n = 0; window && n < 32; n++)
    findRegister(n < 31 ? `x${n}` : 'sp')!.set(bare, (window.start + window.size / 2n) & -16n);
  return Array.from({ length: Math.max(vectorLengths.length, streamingVectorLengths.length) }).flatMap(
    (_, i) => {
      const vl = vectorLengths[i % vectorLengths.length];
      const svl = streamingVectorLengths[i % streamingVectorLengths.length];
      return modes.map((pstate) => Object.assign(bare.clone(), { vl, svl, pstate }));
    },
  );
}

export class Surveyor {
  private readonly states: State[];

  constructor(
    private readonly link: Link,
    private readonly bench: Bench,
  ) {
    this.states = bareStates(bench.options.setup, bench.tracer.machine.hasFeature('FEAT_SME') ? MODES : [0]);
  }

  /** The first probe that the model does not call unsupported, or else the last; undefined if none may be sent. */
  async firstAnswer(instruction: Instruction, tries: number): Promise<Probe | undefined> {
    let probe: Probe | undefined;
    let number = 0;
    for (const trial of this.trials(instruction, tries)) {
      probe = await this.probe(`${instruction.encoding.name}/probe${number++}`, trial);
      if (probe.seen.outcome !== 'unsupported') break;
    }
    return probe;
  }

  /** It is the case that asks least of a model. */
  async answersNop(isa: Isa): Promise<boolean> {
    const before = isa === 'a64' ? this.states.find(({ pstate }) => pstate === 0)! : blankState(isa);
    PC.set(before, firstPc(this.bench.options.setup));
    return !(await this.probe('nop', { opcode: NOPS[isa], before })).seen.breakdown;
  }

  private *trials(instruction: Instruction, tries: number): Iterable<Trial> {
    const { name, diagram, isa } = instruction.encoding;
    const { window, masks } = this.bench.options.setup;
    // Only the spec can tell where an access goes, or whether an opcode is UNPREDICTABLE or one that the model ignores.
    const isChecked =
      isa !== undefined ||
      masks.outcomes.includes('undefined') ||
      ((window !== undefined || masks.outcomes.length > 0) &&
        factsOf(this.bench.tracer.machine, instruction).accessesMemory);
    const bench = this.bench.for(instruction);
    const generator =
      isChecked || bench !== this.bench ? bench.generator(instruction, 'survey', name) : undefined;
    const random = new Random('survey', name);
    for (let i = 0; i < tries; i++) {
      const made = generator?.next();
      if (!made) yield { opcode: drawOpcode(random, diagram!), before: this.states[i % this.states.length] };
      else if (!made.objection && isAnswered(made.run)) yield made.run;
    }
  }

  private async probe(id: string, { opcode, before }: Trial): Promise<Probe> {
    return {
      id,
      opcode,
      before,
      seen: observe(before, await this.link.ask(flatCase(id, { opcode, before }))),
    };
  }
}
