/** What is stepped through: an instruction or a program, with its starting state. It runs the same way each time. */
import type { Callable } from '../../typing/tree.js';
import type { Frame } from '../../interp/frame.js';
import type { Interpreter } from '../../interp/interpreter.js';
import type { Layer } from '../../typing/layer.js';
import type { Observer } from '../../interp/observer.js';
import { runMain } from '../../interp/program.js';
import { elementSizeOf } from '../../cases/element-size.js';
import { outcomeOf } from '../../machine/execution.js';
import { Machine, type MachineOptions, type Target } from '../../machine/machine.js';
import { loadProgram } from '../../scripting/program.js';
import { runStep } from '../../code/run/step.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Source } from '../../parser/source.js';
import type { State } from '../../runtime/state.js';
import type { Instruction } from '../../spec/model.js';
import type { Spec } from '../../spec/spec.js';
import type { Ending, Moment } from './moment.js';
import { HALT, Tracker, type Listener } from './tracker.js';

export type Runnable = { readonly target: Target } | { readonly program: Source };

/** The user's `set`, made again whenever a replay comes to its step. */
export interface Edit {
  readonly index: number;
  readonly text: string;
  apply(moment: Moment, tracker: Tracker): void;
}

export class Subject {
  readonly machine: Machine;
  readonly interpreter: Interpreter;
  readonly instruction: Instruction | undefined;
  readonly target: Target | undefined;
  /** The text at call depth 0: the decode and Operation, or the program. */
  readonly sources: readonly Source[];
  readonly elementSize: number = 8;
  /** What would differ if UNKNOWN values were not taken as zero. */
  readonly unknown: readonly string[] = [];
  /** Hears of the calls that are made outside a replay. */
  onUntrackedCall: ((callee: Callable, values: Frame) => void) | undefined;
  private readonly run: (state: State) => Ending;
  private tracker: Tracker | undefined;

  constructor(
    spec: Spec,
    options: MachineOptions,
    runnable: Runnable,
    readonly start: State,
  ) {
    const print = (text: string): void => this.tracker?.print(text);
    const machine = (this.machine = new Machine(spec, options, { observer: this.observer(), print }));

    if ('program' in runnable) {
      const { program } = runnable;
      const { interpreter, program: layer } = loadProgram(machine, program);
      this.interpreter = interpreter;
      this.sources = [program];
      this.run = (state) => this.runProgram(state, layer, program);
      return;
    }
    const target = (this.target = runnable.target);
    const { execution, unknown } = runStep(machine, start, target);
    const { instruction, outcome, cause } = execution;
    this.unknown = unknown;
    if (!instruction && outcome === 'unsupported') throw cause;
    this.interpreter = machine.interpreter;
    this.instruction = instruction;
    this.sources = instruction ? [...instruction.encoding.decode, ...instruction.page.operation] : [];
    if (instruction) this.elementSize = elementSizeOf(machine, instruction, target);
    this.run = (state) => {
      const { outcome, cause, accesses, choices } = machine.execute(state, target);
      return { outcome, cause, accesses, choices };
    };
  }

  /** Runs from the start. Gives the last moment, unless the listener ends the replay before it. */
  replay(listener: Listener, edits: readonly Edit[] = []): Moment | undefined {
    const tracker = new Tracker(this.start, this.start.clone(), listener);
    let made = 0;
    if (edits.length > 0) {
      tracker.prepare = (moment) => {
        while (edits[made]?.index === moment.index) edits[made++].apply(moment, tracker);
      };
    }
    this.tracker = tracker;
    this.machine.processor.watcher = {
      register: (kind, register) => this.tracker?.register(kind, register),
      memory: (access) => this.tracker?.memory(access),
    };
    try {
      return tracker.end(this.run(tracker.state));
    } catch (error) {
      if (error !== HALT) throw error;
      return undefined;
    } finally {
      this.tracker = undefined;
    }
  }

  /** Runs ASL that is no part of the run, even in the middle of a replay. */
  untracked<T>(work: () => T): T {
    const { tracker } = this;
    this.tracker = undefined;
    try {
      return work();
    } finally {
      this.tracker = tracker;
    }
  }

  private observer(): Observer {
    return {
      statement: (point, values) => this.tracker?.statement(point, values),
      enter: (callee, values) =>
        this.tracker ? this.tracker.enter(callee, values) : this.onUntrackedCall?.(callee, values),
      leave: (_, result) => this.tracker?.leave(result),
      read: (variable, value) => this.tracker?.read(variable, value),
      write: (variable, value) => this.tracker?.write(variable, value),
      branch: (site, arm) => this.tracker?.branch(site, arm),
    };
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
