/** What is stepped through: an instruction or an ASL program, with its starting state. It runs the same way each time. */
import { elementSizeOf } from '../../cases/element-size.js';
import { disassembleAt } from '../../code/disassemble.js';
import { runStep } from '../../code/run/step.js';
import { Symbols } from '../../code/symbols.js';
import type { Interpreter } from '../../interp/interpreter.js';
import { runMain } from '../../interp/program.js';
import { outcomeOf, type Execution } from '../../machine/execution.js';
import type { Machine, MachineOptions, Target } from '../../machine/machine.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Source } from '../../parser/source.js';
import type { State } from '../../runtime/state.js';
import { loadProgram } from '../../scripting/program.js';
import type { Instruction } from '../../spec/model.js';
import type { Spec } from '../../spec/spec.js';
import type { Layer } from '../../typing/layer.js';
import type { Ending, Moment } from './moment.js';
import { Rig } from './rig.js';
import { Tracker, type Edit, type Listener } from './tracker.js';

/** One instruction of a longer run. */
export interface Turn {
  readonly rig: Rig;
  /** Absent if nothing can be fetched. */
  readonly target: Target | undefined;
  readonly symbols: Symbols;
  /** Whether it may be run on a copy of the state, as it can reach no device. */
  readonly isSealed: boolean;
  /** Takes the run back to just before it, and gives the state in which `execute` will run. */
  rewind(): State;
  execute(): Execution;
}

export type Runnable = { readonly target: Target } | { readonly program: Source } | { readonly turn: Turn };

export class Subject {
  readonly rig: Rig;
  readonly machine: Machine;
  readonly interpreter: Interpreter;
  readonly isProgram: boolean = false;
  readonly turn: Turn | undefined;
  readonly instruction: Instruction | undefined;
  readonly target: Target | undefined;
  /** The text at call depth 0: the decode and Operation, or the program. */
  readonly sources: readonly Source[];
  private readonly run: (state: State) => Ending;
  private laneSize: number | undefined;
  private unknownPlaces: readonly string[] | undefined;

  constructor(
    spec: Spec,
    options: MachineOptions,
    runnable: Runnable,
    readonly start: State,
  ) {
    const turn = (this.turn = 'turn' in runnable ? runnable.turn : undefined);
    this.rig = turn?.rig ?? new Rig(spec, options);
    const machine = (this.machine = this.rig.machine.for(start.isa));
    if ('program' in runnable) {
      const { program } = runnable;
      const { interpreter, program: layer } = loadProgram(machine, program);
      this.isProgram = true;
      this.interpreter = interpreter;
      this.sources = [program];
      this.run = (state) => this.runProgram(state, layer, program);
      return;
    }
    const target = (this.target = 'turn' in runnable ? runnable.turn.target : runnable.target);
    const instruction = (this.instruction = turn ? this.foreseen() : this.rehearsed(target!));
    this.interpreter = machine.interpreter;
    this.sources = instruction ? [...instruction.encoding.decode, ...instruction.page.operation] : [];
    this.run = (state) => turn?.execute() ?? machine.execute(state, target!);
  }

  get symbols(): Symbols {
    return this.turn?.symbols ?? new Symbols();
  }

  get elementSize(): number {
    const { machine, instruction, target } = this;
    return (this.laneSize ??= instruction
      ? this.aside(() => elementSizeOf(machine, instruction, target!))
      : 8);
  }

  /** What would differ if UNKNOWN values were not taken as zero. */
  get unknown(): readonly string[] {
    const { machine, start, target, turn } = this;
    if (target === undefined || turn?.isSealed === false) return [];
    return (this.unknownPlaces ??= this.aside(() => runStep(machine, start, target).unknown));
  }

  /** Runs from the start. Gives the last moment, unless the listener ends the replay before it. */
  replay(listener: Listener, edits: readonly Edit[] = []): Moment | undefined {
    const tracker = new Tracker(this.start, this.turn?.rewind() ?? this.start.clone(), listener, edits);
    return this.rig.track(tracker, () => this.run(tracker.state));
  }

  /** Runs ASL on a copy of the first state, even in the middle of a replay. */
  private aside<T>(work: () => T): T {
    const { processor } = this.machine;
    const { state, accesses, branched, watcher } = processor;
    Object.assign(processor, { state: this.start.clone(), accesses: [] });
    try {
      return this.rig.untracked(work);
    } finally {
      Object.assign(processor, { state, accesses, branched, watcher });
    }
  }

  private rehearsed(target: Target): Instruction | undefined {
    const { execution, unknown } = runStep(this.machine, this.start, target);
    this.unknownPlaces = unknown;
    if (!execution.instruction && execution.outcome === 'unsupported') throw execution.cause;
    return execution.instruction;
  }

  /** A turn cannot be rehearsed, as it might write to a device before the user has let it run. */
  private foreseen(): Instruction | undefined {
    const { machine, start, target } = this;
    if (typeof target !== 'number') return target?.instruction;
    try {
      return (
        disassembleAt(machine.spec, target, start).instruction ??
        machine.spec.for(start.isa).table.candidates(target)[0]
      );
    } catch (error) {
      // Its page is damaged, and running it says so.
      if (error instanceof AslError) return undefined;
      throw error;
    }
  }

  private runProgram(state: State, layer: Layer, { file }: Source): Ending {
    Object.assign(this.machine.processor, { state, accesses: [] });
    try {
      return { outcome: 'ok', returned: runMain(this.interpreter, layer, file) };
    } catch (cause) {
      if (!(cause instanceof AslError)) throw cause;
      return { outcome: outcomeOf(cause.kind), cause };
    }
  }
}
