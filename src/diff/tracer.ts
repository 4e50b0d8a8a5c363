/** Runs the spec, and notes what each execution used and where it went. */
import type { Frame } from '../interp/frame.js';
import type { Point } from '../typing/tree-statements.js';
import type { Execution } from '../machine/execution.js';
import { factsOf, type Facts } from '../machine/facts.js';
import { Machine, type MachineOptions, type Variation } from '../machine/machine.js';
import type { Site, Source } from '../parser/source.js';
import { ZERO_FILLER, type Filler } from '../runtime/filler.js';
import type { StateWatcher } from '../runtime/processor.js';
import type { State } from '../runtime/state.js';
import type { Value } from '../runtime/value.js';
import type { Spec } from '../spec/spec.js';

export interface Trial {
  readonly opcode: number;
  readonly before: State;
}

/** A trial and what the spec made of it. */
export interface Run extends Trial {
  readonly after: State;
  readonly execution: Execution;
  /** Of the instruction that ran. */
  readonly facts: () => Facts | undefined;
  /** It asked for an UNKNOWN value, which need not have reached the result. */
  readonly metUnknown: boolean;
  /** The statements of pages that it came to. */
  readonly reached: ReadonlySet<Site>;
  /** It took a branch, in a page or in the library, that none had taken since `forget`. */
  readonly novel: boolean;
}

export interface RunOptions extends Variation {
  /** Is given the state in which the instruction will run. */
  readonly watch?: (working: State) => StateWatcher;
}

export class Tracer {
  readonly machine: Machine;
  /** The latest statement of a page, as against one of the library. */
  point: Point | undefined;
  private frame: Frame = [];
  private reached = new Set<Site>();
  private novel = false;
  private isAside = false;
  private readonly armsTaken = new Map<Site, number>();

  constructor(spec: Spec, options: MachineOptions) {
    const pageSources = new Set<Source>(
      spec.pages.flatMap(({ operation, encodings }) => [...operation, ...encodings.flatMap((e) => e.decode)]),
    );
    let lastSource: Source | undefined;
    let inPage = false;
    const statement = (point: Point, frame: Frame): void => {
      if (point.site.source !== lastSource) inPage = pageSources.has((lastSource = point.site.source));
      if (!inPage) return;
      this.point = point;
      this.frame = frame;
      this.reached.add(point.site);
    };
    const branch = (site: Site, arm: number): void => {
      const taken = this.armsTaken.get(site) ?? 0;
      if (taken & (1 << arm) || this.isAside) return;
      this.armsTaken.set(site, taken | (1 << arm));
      this.novel = true;
    };
    this.machine = new Machine(spec, options, { observer: { statement, branch }, print: () => {} });
  }

  forget(): void {
    this.armsTaken.clear();
  }

  /** Runs that a model's answers lead to must not steer the generator, so their branches are not noted. */
  async aside(work: () => Promise<void>): Promise<void> {
    this.isAside = true;
    await work().finally(() => (this.isAside = false));
  }

  /** A variable of the page, while it runs or after. */
  variable(name: string): Value | undefined {
    let variable = this.point?.variables;
    while (variable && variable.name !== name) variable = variable.outer;
    return variable && this.frame[variable.slot];
  }

  run({ opcode, before }: Trial, { filler = ZERO_FILLER, choices, watch }: RunOptions = {}): Run {
    const after = before.clone();
    let metUnknown = false;
    const noted: Filler = {
      bits: (width) => ((metUnknown = true), filler.bits(width)),
      choose: (count) => ((metUnknown = true), filler.choose(count)),
    };
    this.point = undefined;
    this.reached = new Set();
    this.novel = false;
    this.machine.processor.watcher = watch?.(after);
    const execution = this.machine.execute(after, opcode, { filler: noted, choices });
    this.machine.processor.watcher = undefined;
    const facts = (): Facts | undefined =>
      execution.instruction && factsOf(this.machine, execution.instruction);
    return { opcode, before, after, execution, facts, metUnknown, reached: this.reached, novel: this.novel };
  }
}

export function isAnswered({ execution: { outcome } }: Run): boolean {
  return outcome !== 'unsupported' && outcome !== 'error';
}

/** It did nothing only because its condition failed: its decode would have objected. */
export function isExcused({ choices }: Execution): boolean {
  return choices.some(({ name }) => name === 'DECODECONDFAIL');
}
