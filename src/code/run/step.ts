/** One instruction, with all that a report says of it. */
import type { Execution } from '../../machine/execution.js';
import type { Machine, Target, Variation } from '../../machine/machine.js';
import { ONES_FILLER, patternFiller, ZERO_FILLER, type Filler } from '../../runtime/filler.js';
import { changedRegisters, type Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';

export interface RoutineStep {
  /** Absent if nothing could be fetched. */
  readonly target: Target | undefined;
  readonly before: State;
  readonly after: State;
  readonly execution: Execution;
  /** The registers that it read, in the order of first use. */
  readonly read: Register[];
  /** Of what it wrote: the registers, and `mem`, that would differ if UNKNOWN values were not taken as zero. */
  readonly unknown: string[];
  /** Why the architecture does not say what it does here, if it does not. */
  readonly unpredictable?: string;
}

type Execute = (state: State, variation: Variation) => Execution;

/** The same run, with other values for what is UNKNOWN. */
export interface Shadow {
  readonly state: State;
  readonly filler: Filler;
}

export function differences(state: State, other: State): string[] {
  const registers = changedRegisters(state, other).map(({ name }) => name);
  return other.memory.changesFrom(state.memory).length > 0 ? [...registers, 'mem'] : registers;
}

/** Follows UNKNOWN values from one instruction to the next, by running again with other values while any is alive. */
export class UnknownTracker {
  shadows: Shadow[] = [];
  /** Where the run would have gone another way. From there on, nothing is certain. */
  divergedAt: bigint | undefined;

  constructor(private readonly machine: Machine) {}

  /** Executes in `state`. */
  step(state: State, target: Target | undefined, execute: Execute): RoutineStep {
    const { processor } = this.machine;
    const before = state.clone();
    const used = { read: new Set<Register>(), write: new Set<Register>() };
    let metUnknown = false;
    const filler: Filler = {
      bits: (width) => ((metUnknown = true), ZERO_FILLER.bits(width)),
      choose: () => ((metUnknown = true), 0),
    };
    processor.watcher = { register: (kind, register) => void used[kind].add(register) };
    const execution = execute(state, { filler });
    processor.watcher = undefined;
    if (metUnknown && this.shadows.length === 0)
      this.shadows = [ONES_FILLER, patternFiller(1)].map((other) => ({
        state: before.clone(),
        filler: other,
      }));
    const unknown =
      execution.outcome === 'ok' && this.shadows.length > 0
        ? this.follow(before, state, execution, used.write, execute)
        : [];
    return { target, before, after: state.clone(), execution, read: [...used.read], unknown };
  }

  private follow(
    before: State,
    after: State,
    { accesses }: Execution,
    written: ReadonlySet<Register>,
    execute: Execute,
  ): string[] {
    const unknown = new Set<string>();
    const stores = accesses.filter(({ kind }) => kind === 'write');
    this.shadows = this.shadows.filter(({ state, filler }) => {
      const earlier = new Set(changedRegisters(before, state));
      const execution = execute(state, { filler });
      if (execution.outcome !== 'ok' && earlier.size === 0) return false;
      if (execution.outcome !== 'ok' || state.pc !== after.pc) {
        this.divergedAt ??= before.pc;
        unknown.add('pc');
        return false;
      }
      const differing = changedRegisters(after, state);
      for (const register of differing)
        if (written.has(register) || !earlier.has(register)) unknown.add(register.name);
      const touched = [...stores, ...execution.accesses.filter(({ kind }) => kind === 'write')];
      if (
        touched.some(
          ({ address, size }) => state.memory.read(address, size) !== after.memory.read(address, size),
        )
      )
        unknown.add('mem');
      return differing.length > 0 || state.memory.changesFrom(after.memory).length > 0;
    });
    return [...unknown];
  }
}

/** Executes one instruction in a copy of the state. */
export function runStep(machine: Machine, before: State, target: Target): RoutineStep {
  return new UnknownTracker(machine).step(before.clone(), target, (state, variation) =>
    machine.execute(state, target, variation),
  );
}
