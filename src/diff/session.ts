/** What a run has before its first case, whether its cases are generated or come from files. */
import type { Spec } from '../spec/spec.js';
import type { BenchOptions } from './bench.js';
import type { Link } from './models/link.js';
import type { Tally } from './tally.js';
import { readTraits, setupFor } from './traits.js';
import type { DiffOptions, ModelTraits, SpecOptions } from './types.js';

const MOST_HANGS = 10;

export class Session {
  readonly given: SpecOptions;
  readonly seed: number | string;
  readonly notes: string[] = [];
  readonly stopper = new AbortController();
  traits: ModelTraits;
  link: Link | undefined;
  private hangs = 0;

  constructor(
    readonly spec: Spec,
    /** Absent if the spec came loaded. */
    readonly specPaths: readonly string[] | undefined,
    readonly options: DiffOptions,
  ) {
    const {
      machine,
      arch,
      cpu,
      withoutFeatures,
      choices,
      checkStackAlignment,
      include,
      limits,
      errata,
      shippedErrata,
    } = options;
    this.given = {
      machine,
      arch,
      cpu,
      withoutFeatures,
      choices,
      checkStackAlignment,
      include,
      limits,
      errata,
      shippedErrata,
    };
    this.seed = options.seed ?? 1;
    this.traits = readTraits(options.traits);
  }

  get signal(): AbortSignal {
    return this.stopper.signal;
  }

  /** Takes in what the model has declared. */
  benchOptions(declared: unknown): BenchOptions {
    const { spec, specPaths = [], given, seed } = this;
    this.traits = readTraits(declared, this.options.traits);
    this.notes.length = 0;
    return { specPaths, given, seed, setup: setupFor(spec, given, this.traits, this.notes) };
  }

  countHangs({ hangs }: Pick<Tally, 'hangs'>): void {
    this.hangs += hangs;
    if (this.hangs >= MOST_HANGS) this.stopper.abort('the model keeps hanging');
  }
}
