/** A machine that reports every statement. One serves all the instructions of a run. */
import type { Frame } from '../../interp/frame.js';
import type { TypedValue } from '../../interp/interpreter.js';
import type { Observer } from '../../interp/observer.js';
import { Machine, type MachineOptions } from '../../machine/machine.js';
import type { Spec } from '../../spec/spec.js';
import type { Callable } from '../../typing/tree.js';
import type { Ending, Moment } from './moment.js';
import { HALT, type Tracker } from './tracker.js';

export class Rig {
  readonly machine: Machine;
  /** What `print` has shown, for `$1` and the rest. */
  readonly printed: TypedValue[] = [];
  /** Hears of the calls that are made while nothing is tracked. */
  onUntrackedCall: ((callee: Callable, values: Frame) => void) | undefined;
  private tracker: Tracker | undefined;

  constructor(spec: Spec, options: MachineOptions) {
    const print = (text: string): void => this.tracker?.print(text);
    this.machine = new Machine(spec, options, { observer: this.observer(), print });
  }

  /** Gives the last moment, unless the tracker's listener ends the run before it. */
  track(tracker: Tracker, run: () => Ending): Moment | undefined {
    this.tracker = tracker;
    this.machine.processor.watcher = {
      register: (kind, register) => this.tracker?.register(kind, register),
      memory: (access) => this.tracker?.memory(access),
    };
    try {
      return tracker.end(run());
    } catch (error) {
      if (error !== HALT) throw error;
      return undefined;
    } finally {
      this.tracker = undefined;
    }
  }

  /** Runs ASL that is no part of the run, even in the middle of one. */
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
}
