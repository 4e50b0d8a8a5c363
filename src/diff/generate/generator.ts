/** The cases of one encoding. They depend on the seed and the spec alone, never on what a model answers. */
import { factsOf } from '../../machine/facts.js';
import type { Origin, State } from '../../runtime/state.js';
import type { Instruction } from '../../spec/model.js';
import { IT } from '../architecture/aarch32.js';
import type { Reach } from '../reach.js';
import { isAnswered, isExcused, type Run, type Tracer } from '../tracer.js';
import type { Setup } from '../traits.js';
import { Draft, type Recipe, type Workshop } from './draft.js';
import { drawOpcode, immediatesOf, withNearLiteral } from './opcodes.js';
import type { Random } from './random.js';
import { Shapes } from './shapes.js';

const ATTEMPTS = 12;
/** Extra drafts that may be spent in a row without finding a new branch. */
const PATIENCE = 24;
const MOODS = [
  'random',
  'extreme',
  'extreme',
  'extreme',
  'edge',
  'edge',
  'mixed',
  'mixed',
  'mixed',
  'ordinary',
  'ordinary',
] as const;
const STACK_USES = [
  ...Array<string>(10).fill('seldom'),
  'aligned',
  'aligned',
  'misaligned',
  'misaligned',
  'misaligned and idle',
];

export interface Made {
  readonly run: Run;
  /** Why the model may not be sent it, if no better case was found. */
  readonly objection: string | undefined;
}

export class Generator {
  private readonly shop: Workshop;
  private readonly shapes: Shapes;
  private readonly accessesMemory: boolean;
  /** The cases that took a new branch. Their neighbours are the likeliest to take the next. */
  private readonly corpus: Run[] = [];
  private readonly usesVectors: boolean;
  private readonly origin: Origin;
  private patience = PATIENCE;
  private failuresInARow = 0;

  constructor(
    tracer: Tracer,
    setup: Setup,
    reach: Reach,
    private readonly instruction: Instruction,
    random: Random,
  ) {
    const { hasFeature } = tracer.machine;
    const facts = factsOf(tracer.machine, instruction);
    const hints = {
      floats: facts.floats,
      bfloats: facts.bfloats,
      holdsVectors: facts.calls.has('Din') || facts.calls.has('Qin'),
      counters: facts.counters,
      settable: reach.settable,
    };
    this.accessesMemory = facts.accessesMemory;
    this.usesVectors = instruction.page.group !== 'general';
    this.origin = typeof tracer.machine.origin === 'string' ? 'a64' : tracer.machine.origin;
    this.shop = { tracer, random, hints, instruction, diagram: instruction.encoding.diagram!, setup, reach };
    this.shapes = new Shapes(
      random,
      setup,
      hasFeature('FEAT_SME'),
      facts.calls.has('ZAtile') && facts.floats,
    );
    tracer.forget();
  }

  next(): Made {
    const shape = this.shapes.next(this.usesVectors, this.instruction.encoding.isa ?? this.origin);
    let made = this.usable(shape);
    if (!made.run.novel && made.run.execution.outcome === 'ok' && this.patience > 0 && this.isCheap(shape)) {
      const other = this.usable(shape);
      this.patience--;
      if (other.run.novel && !other.objection) made = other;
    }
    const { run } = made;
    if (run.novel) this.patience = PATIENCE;
    if (run.novel && run.execution.outcome === 'ok') this.corpus.push(run);
    this.shapes.learn(run.before, run.execution.outcome);
    return made;
  }

  private isCheap(shape: State): boolean {
    return shape.currentVL <= 256;
  }

  /** Tries for a case that the model can run and that is this encoding's. Some UNDEFINED ones are let through. */
  private usable(shape: State): Made {
    const { random } = this.shop;
    const attempts = this.failuresInARow > 3 ? 2 : ATTEMPTS;
    let tame = false;
    for (let attempt = 1; ; attempt++) {
      const run: Run = new Draft(this.shop, this.recipe(shape.clone(), tame)).finish(this.accessesMemory);
      const { outcome, instruction, accesses } = run.execution;
      const objection = isAnswered(run) ? this.shop.reach.objection(run) : undefined;
      const runnable = isAnswered(run) && !objection;
      const isRefused = outcome === 'undefined' || isExcused(run.execution);
      const wanted = !isRefused || run.novel || (attempt === 1 && random.chance(0.3));
      const good = runnable && wanted && instruction?.encoding === this.instruction.encoding;
      if (good || attempt === attempts) {
        this.failuresInARow = good ? 0 : this.failuresInARow + 1;
        return { run, objection };
      }
      // Some instructions are UNPREDICTABLE anywhere in an IT block.
      if (outcome === 'unpredictable' && shape.isa === 't32' && attempt >= attempts / 2) IT.set(shape, 0n);
      tame = !runnable && accesses.length > 0;
    }
  }

  private recipe(before: State, tame: boolean): Recipe {
    const { random, diagram } = this.shop;
    const stack = this.accessesMemory ? random.deal('stack', STACK_USES) : 'seldom';
    const follows = stack === 'seldom' && !tame && this.corpus.length > 3 && random.chance(0.2);
    // The later an entry was found, the rarer its branch is likely to be.
    const { length } = this.corpus;
    const parent = follows ? this.corpus[Math.max(random.below(length), random.below(length))] : undefined;
    const drawn =
      parent && random.chance(0.6) ? parent.opcode : drawOpcode(random, diagram, stack !== 'seldom');
    const opcode = tame && before.isa === 'a64' ? withNearLiteral(random, diagram, drawn) : drawn;
    return {
      opcode,
      before,
      parent: parent?.before,
      mood: {
        values: tame || (this.accessesMemory && random.chance(0.1)) ? 'tame' : random.deal('mood', MOODS),
        idle: stack.endsWith('idle'),
        immediates: immediatesOf(diagram, opcode),
      },
      spOffset: stack.startsWith('misaligned') ? random.deal('sp offset', [8n, 1n, 8n, 4n, 2n]) : 0n,
      crowded: random.dealBelow('crowded', this.usesVectors ? 5 : 12) === 0,
    };
  }
}
