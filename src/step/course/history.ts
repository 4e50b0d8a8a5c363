/** Takes a guest to any time in its run, which is a count of instructions: forwards by running, and back by replay. */
import type { Execution } from '../../machine/execution.js';
import type { RunBounds } from '../../machine/run.js';
import type { State } from '../../runtime/state.js';
import type { Moment } from '../engine/moment.js';
import { Rig } from '../engine/rig.js';
import { Tracker, type Edit, type Listener } from '../engine/tracker.js';
import { Checkpoints, type Checkpoint } from './checkpoints.js';
import type { Guest, Runner } from './guest.js';

/** The user's `set` between two instructions. */
export interface StateEdit {
  readonly text: string;
  readonly before: State;
  readonly after: State;
  change(state: State): void;
}

export interface End {
  /** That of the last instruction. */
  readonly time: number;
  readonly epitaph: string;
  /** The program ended itself, so its last instruction's trap is no news. */
  readonly hasExited: boolean;
}

/** In milliseconds of running. One instruction back costs about this much replay. */
const CHECKPOINT_INTERVAL = 100;
const SLICE_TIME = 25;
/** A seek leaves checkpoints ever closer to its goal, as the next move is likely to be a short one back. */
const APPROACH = 32;

export class History {
  readonly runner: Runner;
  readonly rig: Rig;
  readonly checkpoints = new Checkpoints();
  /** By time: the user's edits within an instruction, and those just before one. */
  readonly edits = new Map<number, readonly Edit[]>();
  readonly stateEdits = new Map<number, readonly StateEdit[]>();
  /** Known once the run has been there. */
  end: End | undefined;
  /** The guest is between two instructions, and not left part of the way through one. */
  isSettled = true;
  private readonly origin: Checkpoint;
  private readonly firstRetired: number;
  private slice = 256;
  private sinceCheckpoint = 0;

  constructor(readonly guest: Guest) {
    const { machine, state } = (this.runner = guest.runner);
    this.rig = new Rig(machine.spec, machine.options);
    this.firstRetired = state.retired;
    this.origin = this.keep();
  }

  get now(): number {
    return this.runner.state.retired - this.firstRetired;
  }

  get hasEnded(): boolean {
    return this.runner.ending !== undefined;
  }

  keep(): Checkpoint {
    const checkpoint = { time: this.now, snapshot: this.runner.snapshot() };
    this.checkpoints.add(checkpoint, this.runner.state.memory.size);
    this.sinceCheckpoint = 0;
    return checkpoint;
  }

  restore({ snapshot }: Checkpoint): void {
    this.runner.restore(snapshot);
    this.isSettled = true;
    this.sinceCheckpoint = 0;
  }

  /** To just before the instruction at `time`, or to the end if the run is shorter. */
  seek(time: number): void {
    const nearest = this.checkpoints.latestBy(time);
    if (!this.isSettled || this.hasEnded || this.now > time || this.now < nearest.time) this.restore(nearest);
    while (this.now < time && !this.hasEnded) {
      const left = time - this.now;
      const goal = time - Math.floor(left / APPROACH);
      while (this.now < goal && !this.hasEnded) {
        if (this.edits.has(this.now)) this.settle(this.walk({}));
        else this.hurry({ instructions: goal - this.now });
      }
      if (goal < time && !this.hasEnded) this.keep();
    }
  }

  /** Runs at full speed for a short while, and not past an edit. The instruction at PC must have none. */
  hurry(bounds: RunBounds): void {
    const { now, slice } = this;
    const edited = [...this.edits.keys(), ...this.stateEdits.keys()].filter((time) => time > now);
    const instructions = Math.min(bounds.instructions, slice, ...edited.map((time) => time - now));
    const elapsed = this.timed(() => this.runner.run({ ...bounds, instructions }));
    if (elapsed > 2 * SLICE_TIME) this.slice = Math.max(16, slice >> 1);
    else if (elapsed < SLICE_TIME && this.now - now === slice) this.slice = Math.min(1 << 24, 2 * slice);
    this.arrive();
  }

  /** Executes the instruction at PC statement by statement. The guest's system has its turn in `settle`. */
  walk(listener: Listener): Walked {
    const { state } = this.runner;
    const address = state.pc;
    const tracker = new Tracker(state.cloneWith(state.memory), state, listener, this.edits.get(this.now));
    let last!: Moment;
    this.timed(() => (last = this.rig.track(tracker, () => this.guest.execute(this.rig.machine))!));
    // That machine walks the tables each time, so it has not kept the TLB up to date.
    state.tlb?.flush();
    state.tlb?.enter(state.pstate);
    return { last, address };
  }

  settle({ last, address }: Walked): void {
    this.runner.settle(last.ending as Execution, address);
    this.arrive();
  }

  /** The run differs after the instruction at `time` begins. Gives the number of later edits that are lost. */
  fork(time: number): number {
    let lost = 0;
    for (const edits of [this.edits, this.stateEdits]) {
      for (const [at, { length }] of edits) if (at > time && edits.delete(at)) lost += length;
    }
    this.checkpoints.dropFrom(time + 1);
    this.end = undefined;
    this.isSettled = false;
    return lost;
  }

  /** Undoes every edit, and gives their number. */
  reset(): number {
    if (this.edits.size + this.stateEdits.size === 0) return 0;
    const lost = this.fork(-1);
    this.restore(this.origin);
    this.keep();
    return lost;
  }

  private timed(work: () => void): number {
    const started = performance.now();
    this.isSettled = false;
    work();
    const elapsed = performance.now() - started;
    this.sinceCheckpoint += elapsed;
    return elapsed;
  }

  private arrive(): void {
    const { ending, state } = this.runner;
    this.isSettled = true;
    if (ending) {
      // An instruction that nothing could answer has not been counted.
      const time = ending.kind === 'outcome' || ending.kind === 'stuck' ? this.now : this.now - 1;
      this.end = { time, epitaph: this.guest.epitaph(), hasExited: ending.kind === 'exit' };
      return;
    }
    for (const edit of this.stateEdits.get(this.now) ?? []) {
      edit.change(state);
      state.tlb?.flush();
    }
    if (this.sinceCheckpoint >= CHECKPOINT_INTERVAL) this.keep();
  }
}

export interface Walked {
  readonly last: Moment;
  readonly address: bigint;
}
