/** Where the spec and one model meet: it compares cases, and shrinks and explains those that fail. */
import { runCase } from '../cases/cases.js';
import { Machine } from '../machine/machine.js';
import type { Site } from '../parser/source.js';
import type { Instruction } from '../spec/model.js';
import type { Spec } from '../spec/spec.js';
import { reachedKeys, statementLines } from './coverage.js';
import { Generator } from './generate/generator.js';
import { Random } from './generate/random.js';
import { Judge } from './judge.js';
import type { Link } from './models/link.js';
import { flatCase, observe, type Observation } from './models/observation.js';
import { withinReach } from './reach.js';
import { machineFlags, stepCommand } from './report/command.js';
import { explain, kindOf, type Failure } from './report/explain.js';
import { Shrinker } from './shrink.js';
import { emptyTally, hasLike, type Tally } from './tally.js';
import { isAnswered, Tracer, type Run, type Trial } from './tracer.js';
import type { Setup } from './traits.js';
import type { FlatCase, SpecOptions } from './types.js';

/** Plain data, so that it can be sent to a worker. */
export interface BenchOptions {
  readonly specPaths: readonly string[];
  /** As the user gave them, without what the model declared. */
  readonly given: SpecOptions;
  readonly setup: Setup;
  readonly seed: number | string;
}

/** Some consecutive cases of one encoding. A block is generated from its own seed, wherever it runs. */
export interface Block {
  readonly encoding: string;
  readonly first: number;
  readonly count: number;
  /** Only the cases whose number leaves this remainder are compared. */
  readonly stripe?: { readonly remainder: number; readonly divisor: number };
}

/** A tally in the making. */
export class Sheet {
  readonly tally: Tally;
  readonly reached = new Set<Site>();
  instruction: Instruction | undefined;
  restarts = 0;

  constructor(encoding: string) {
    this.tally = emptyTally(encoding);
  }

  /** Keeps the first, but an error goes before what is merely not modelled. */
  noteGap({ execution }: Run): void {
    const { tally } = this;
    const outcome = execution.outcome as 'unsupported' | 'error';
    if (!tally.specGap || (outcome === 'error' && tally.specGap.outcome !== 'error'))
      tally.specGap = { encoding: tally.encoding, outcome, message: execution.cause?.summary() ?? '' };
  }

  /** Each breakdown costs a restart, and a hang a wait too. */
  get isHopeless(): boolean {
    return this.tally.hangs >= 2 || this.restarts >= 8;
  }
}

export class Bench {
  readonly tracer: Tracer;
  private readonly judge: Judge;
  private plainMachine: Machine | undefined;

  constructor(
    private readonly spec: Spec,
    private readonly options: BenchOptions,
    /** Absent where results are recorded. */
    private readonly link: Link | undefined,
    private readonly signal: AbortSignal,
  ) {
    this.tracer = new Tracer(spec, options.setup.machine);
    this.judge = new Judge(this.tracer, options.setup);
  }

  async runBlock({ encoding, first, count, stripe }: Block): Promise<Tally> {
    const { setup, seed } = this.options;
    const instruction = this.spec.instructions.find((each) => each.encoding.name === encoding)!;
    const generator = new Generator(this.tracer, setup, instruction, new Random(seed, encoding, first));
    const sheet = new Sheet(encoding);
    for (let number = first; number < first + count && !this.signal.aborted; number++) {
      const run = sheet.isHopeless ? undefined : generator.next();
      if (stripe && number % stripe.divisor !== stripe.remainder) continue;
      if (run) await this.tracer.aside(() => this.compare(sheet, `${encoding}/${number}`, run));
      else sheet.tally.abandoned++;
    }
    return this.close(sheet);
  }

  /** A case that was sent before it could be checked may break what the model declares, and then proves nothing. */
  isFair(trial: Trial): boolean {
    return withinReach(this.options.setup, this.tracer.run(trial));
  }

  /** Asks the model, unless its answer is `known`. `file` holds the case under its id. */
  async compare(
    sheet: Sheet,
    id: FlatCase['id'],
    run: Run,
    known?: Observation,
    file?: string,
  ): Promise<void> {
    const { tally } = sheet;
    const comparable = isAnswered(run) && (known !== undefined || withinReach(this.options.setup, run));
    const seen = known ?? (comparable ? await this.ask(id, run) : undefined);
    if (this.signal.aborted) return;
    tally.cases++;
    if (!isAnswered(run)) sheet.noteGap(run);
    if (!seen || seen.outcome === 'unsupported' || (!comparable && !seen.breakdown))
      return void tally.unsupported++;
    // The lines of an encoding that is only ever UNDEFINED, for want of a feature, are not there to be reached.
    if (run.execution.outcome !== 'undefined' && run.execution.instruction?.encoding.name === tally.encoding)
      sheet.instruction = run.execution.instruction;
    run.reached.forEach((site) => sheet.reached.add(site));
    const verdict = this.judge.verdict(run, seen);
    if (verdict.gap) {
      tally.unsupported++;
      return sheet.noteGap(verdict.gap);
    }
    if (verdict.agrees) {
      tally.agree++;
      // ASL0 starts most variables UNKNOWN, so the second run is kept for where it may tell something.
      if (verdict.excused || ((run.novel || tally.unknown > 0) && this.judge.showsUnknown(run)))
        tally.unknown++;
      if (run.execution.choices.length > 0) tally.unpredictable++;
      return;
    }
    tally.disagree++;
    if (seen.breakdown) sheet.restarts++;
    if (seen.breakdown === 'hang') tally.hangs++;
    const found: Failure = { id, run, seen, verdict };
    if (hasLike(tally, kindOf(found))) return;
    const least = this.link && !seen.breakdown ? await this.shrink(found) : found;
    const command = (flat: FlatCase): string =>
      stepCommand(flat, this.flagsFor(least.run), least === found ? file : undefined);
    tally.mismatches.push(explain(this.tracer, tally.encoding, least, command));
  }

  close({ tally, reached, instruction }: Sheet): Tally {
    const lines = instruction ? statementLines(this.tracer.machine.parser, instruction) : [];
    return { ...tally, lines, reached: reachedKeys(reached) };
  }

  private async ask(id: FlatCase['id'], run: Run): Promise<Observation> {
    return observe(run.before, await this.link!.ask(flatCase(id, run)));
  }

  private async shrink(found: Failure): Promise<Failure> {
    let least = found;
    let brokeDown = false;
    const fails = async (run: Run): Promise<boolean> => {
      const isAlike = run.execution.outcome === found.run.execution.outcome;
      if (brokeDown || this.signal.aborted || !isAlike || !withinReach(this.options.setup, run)) return false;
      const seen = await this.ask(found.id, run);
      brokeDown = seen.breakdown !== undefined;
      if (brokeDown || seen.outcome !== found.seen.outcome) return false;
      const verdict = this.judge.verdict(run, seen);
      if (verdict.agrees || verdict.gap) return false;
      least = { id: found.id, run, seen, verdict };
      return true;
    };
    await new Shrinker(this.tracer, this.options.setup, found.run, fails).shrink();
    return least;
  }

  /** A model may lack dozens of features. They are named only if the case would go differently with them. */
  private flagsFor({ opcode, before }: Run): string[] {
    const { specPaths, given, setup } = this.options;
    const brief = { ...given, ...setup.machine, withoutFeatures: given.withoutFeatures ?? [] };
    if (brief.withoutFeatures.length === setup.machine.withoutFeatures?.length)
      return machineFlags(specPaths, brief);
    this.plainMachine ??= new Machine(this.spec, brief, { print: () => {} });
    const [a, b] = [this.plainMachine, this.tracer.machine].map((machine) =>
      runCase(machine, { id: 0, opcode, state: before }),
    );
    return machineFlags(
      specPaths,
      JSON.stringify(a) === JSON.stringify(b) ? brief : { ...given, ...setup.machine },
    );
  }
}
