/** What a run has before its first case, whether its cases are generated or come from files. */
import { DEFAULT_LIMITS } from '../machine/limits.js';
import { Machine } from '../machine/machine.js';
import type { Origin } from '../runtime/state.js';
import type { Spec } from '../spec/spec.js';
import { Bench } from './bench.js';
import { casesIn, type FiledCase } from './case-files.js';
import type { Link } from './models/link.js';
import type { Tally } from './results/tally.js';
import { readTraits, setupFor } from './traits.js';
import type { DiffOptions, ModelTraits, SpecOptions } from './types.js';

const MOST_HANGS = 10;
/** Plain data, which a worker can be sent. */
const SPEC_OPTIONS: readonly (keyof SpecOptions)[] = [
  'isa', 'machine', 'arch', 'cpu', 'withoutFeatures', 'choices', 'checkStackAlignment', 'include', 'limits', 'jit',
  'errata', 'shippedErrata',
]; // prettier-ignore

export class Session {
  readonly given: SpecOptions;
  readonly seed: number | string;
  readonly notes: string[] = [];
  readonly stopper = new AbortController();
  traits: ModelTraits;
  link: Link | undefined;
  private latest: Bench | undefined;
  private hangs = 0;

  constructor(
    readonly spec: Spec,
    /** Absent if the spec came loaded. */
    readonly specPaths: readonly string[] | undefined,
    readonly options: DiffOptions,
  ) {
    this.given = Object.fromEntries(SPEC_OPTIONS.map((key) => [key, options[key]]));
    this.seed = options.seed ?? 1;
    this.traits = readTraits(options.traits);
  }

  get signal(): AbortSignal {
    return this.stopper.signal;
  }

  /** A bench for what the model has declared so far. */
  bench(declared: unknown = this.link?.traits): Bench {
    const { spec, specPaths = [], given, seed } = this;
    const traits = readTraits(declared, this.options.traits);
    if (this.latest && JSON.stringify(traits) === JSON.stringify(this.traits)) return this.latest;
    this.traits = traits;
    this.notes.length = 0;
    const setup = setupFor(spec, given, traits, this.notes);
    return (this.latest = new Bench(spec, { specPaths, given, seed, setup }, this.link, this.signal));
  }

  casesIn(files: readonly string[]): AsyncGenerator<FiledCase> {
    const { spec, given } = this;
    let origin: Origin | undefined;
    const originOf = (): Origin =>
      (origin ??= new Machine(spec, { ...given, machine: given.machine ?? 'linux' }).origin);
    const longestLine = given.limits?.line ?? DEFAULT_LIMITS.line;
    return given.machine
      ? casesIn(files, longestLine, originOf())
      : casesIn(files, longestLine, spec.isa, originOf);
  }

  countHangs({ hangs }: Pick<Tally, 'hangs'>): void {
    this.hangs += hangs;
    if (this.hangs >= MOST_HANGS) this.stopper.abort('the model keeps hanging');
  }
}
