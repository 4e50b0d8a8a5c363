/** Where the spec and one model meet: it compares cases, and shrinks and explains those that fail. */
import { runCase } from '../cases/cases.js';
import { Machine } from '../machine/machine.js';
import { AslError } from '../parser/diagnostic.js';
import type { Instruction } from '../spec/model.js';
import type { Spec } from '../spec/spec.js';
import { Inquiry, type Lab } from './causes/inquiry.js';
import { reachedKeys, statementLines } from './results/coverage.js';
import { Generator } from './generate/generator.js';
import { Random } from './generate/random.js';
import { excuse, isEmpty, type Difference } from './judge/difference.js';
import { Judge } from './judge/judge.js';
import type { Link } from './models/link.js';
import { flatCase, observe, type Observation } from './models/observation.js';
import { Reach } from './reach.js';
import { machineFlags, stepCommand } from './report/command.js';
import { explain } from './report/explain.js';
import { MODEL_LACKS, Sheet } from './results/sheet.js';
import type { Tally } from './results/tally.js';
import { isAnswered, Tracer, type Run } from './tracer.js';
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

/** A case on its way to the model. */
interface Question {
  readonly sheet: Sheet;
  readonly id: FlatCase['id'];
  readonly run: Run;
  /** Why it may not be sent, nor a recorded result compared. */
  readonly objection?: string;
  /** The model's answer, if it has already been given. */
  readonly known?: Observation;
  /** The bits of the result that the case says to skip. */
  readonly skipped?: Difference;
  /** A file that holds the case under its id. */
  readonly file?: string;
}

export class Bench {
  readonly tracer: Tracer;
  readonly reach: Reach;
  readonly judge: Judge;
  private readonly pending: { question: Question; flat: FlatCase | undefined }[] = [];
  private onLinux: Bench | undefined;
  private plainMachine: Machine | undefined;

  constructor(
    private readonly spec: Spec,
    readonly options: BenchOptions,
    /** Absent where results are recorded. */
    private readonly link: Link | undefined,
    private readonly signal: AbortSignal,
  ) {
    this.tracer = new Tracer(spec, options.setup.machine);
    this.reach = new Reach(this.tracer, options.setup);
    this.judge = new Judge(this.tracer, options.setup);
  }

  /** The bench on whose machine an instruction is compared. */
  for(instruction: Instruction): Bench {
    const { spec, options, link, signal } = this;
    const { setup } = options;
    if (setup.machine.machine !== undefined || !this.reach.needsLinux(instruction)) return this;
    try {
      const machine = { ...setup.machine, machine: 'linux' as const };
      return (this.onLinux ??= new Bench(spec, { ...options, setup: { ...setup, machine } }, link, signal));
    } catch (error) {
      if (error instanceof AslError) return (this.onLinux = this);
      throw error;
    }
  }

  generator(instruction: Instruction, ...seed: (string | number)[]): Generator {
    return new Generator(this.tracer, this.options.setup, this.reach, instruction, new Random(...seed));
  }

  async runBlock(block: Block): Promise<Tally> {
    const { encoding, first, count, stripe } = block;
    const instruction = this.spec.instructions.find((each) => each.encoding.name === encoding)!;
    if (this.for(instruction) !== this) return this.for(instruction).runBlock(block);
    const generator = this.generator(instruction, this.options.seed, encoding, first);
    const sheet = new Sheet(encoding);
    for (let number = first; number < first + count && !this.signal.aborted; number++) {
      const made = sheet.isHopeless ? undefined : generator.next();
      if (stripe && number % stripe.divisor !== stripe.remainder) continue;
      if (made) await this.offer({ sheet, id: `${encoding}/${number}`, ...made });
      else sheet.tally.abandoned++;
    }
    return this.close(sheet);
  }

  /** The model works on a case while the next are made, so it is compared later, and at the latest by `close`. */
  async offer(question: Question): Promise<void> {
    const { casesAhead } = this.options.setup;
    const { id, run, objection, known } = question;
    const isOpen = run.execution.outcome === 'unpredictable';
    const flat = known || objection || isOpen || !isAnswered(run) ? undefined : flatCase(id, run);
    if (flat) this.link!.announce?.(flat, casesAhead);
    this.pending.push({ question, flat });
    if (this.pending.length > casesAhead)
      await this.settle(casesAhead >> 1 || Number(this.link?.announce !== undefined));
  }

  /** Compares all but the last `left` cases. */
  settle(left = 0): Promise<void> {
    return this.tracer.aside(async () => {
      for (const { question, flat } of this.pending.splice(0, this.pending.length - left)) {
        const { sheet, run, known } = question;
        if (sheet.isHopeless) sheet.tally.abandoned++;
        else this.compare(question, flat ? observe(run.before, await this.link!.ask(flat)) : known);
      }
    });
  }

  private compare(
    { sheet, id, run, objection, file, skipped }: Question,
    seen: Observation | undefined,
  ): void {
    const { tally } = sheet;
    if (this.signal.aborted) return;
    tally.cases++;
    if (!isAnswered(run) && !seen?.breakdown) return sheet.noteGap(run);
    if (run.execution.outcome === 'unpredictable' && !objection) {
      tally.agree++;
      tally.unpredictable++;
      return;
    }
    if (!seen || objection) return sheet.noteUnsupported(objection);
    if (seen.outcome === 'unsupported') return sheet.noteUnsupported(seen.message ?? MODEL_LACKS);
    sheet.noteReached(run);
    const verdict = this.judge.verdict(run, seen);
    if (verdict.gap) return sheet.noteGap(verdict.gap);
    if (verdict.wrong && skipped) excuse(verdict.wrong, skipped);
    if (!verdict.agrees && !(verdict.wrong && isEmpty(verdict.wrong)))
      return sheet.noteFailure({ id, run, seen, verdict }, file);
    tally.agree++;
    // ASL0 starts most variables UNKNOWN, so the second run is kept for where it may tell something.
    if (verdict.excused || ((run.novel || tally.unknown > 0) && this.judge.showsUnknown(run)))
      tally.unknown++;
    if (run.execution.choices.length > 0) tally.unpredictable++;
  }

  /** Compares what is pending, and looks into the sheet's failures. */
  async close(sheet: Sheet, keepsOpcode = false): Promise<Tally> {
    await this.settle();
    const { tally, reached, instruction, failures, files } = sheet;
    const inquiry = new Inquiry({
      tracer: this.tracer,
      setup: this.options.setup,
      keepsOpcode,
      test: this.link && this.test,
    });
    await this.tracer.aside(async () => {
      for (const finding of await inquiry.sort(failures)) {
        const { least } = finding;
        const command = (flat: FlatCase): string =>
          stepCommand(flat, this.flagsFor(least.run), files.get(least));
        tally.mismatches.push(explain(this.tracer, tally.encoding, finding, command));
      }
    });
    const lines = instruction ? statementLines(this.tracer.machine.parser, instruction) : [];
    return { ...tally, lines, reached: reachedKeys(reached) };
  }

  private readonly test: Lab['test'] = async (id, run) => {
    if (this.signal.aborted || !isAnswered(run) || !this.reach.allows(run)) return undefined;
    const seen = observe(run.before, await this.link!.ask(flatCase(id, run)));
    if (seen.outcome === 'unsupported' || this.signal.aborted) return undefined;
    const verdict = this.judge.verdict(run, seen);
    return verdict.agrees ? 'agrees' : verdict.gap ? undefined : { id, run, seen, verdict };
  };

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
