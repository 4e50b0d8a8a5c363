import { limitError } from '../parser/diagnostic.js';
import { ONES_FILLER, patternFiller, ZERO_FILLER, type Filler } from '../runtime/filler.js';
import type { Register } from '../runtime/registers.js';
import { changedRegisters } from '../runtime/registers.js';
import type { State } from '../runtime/state.js';
import type { Execution } from '../machine/execution.js';
import type { Machine, Target } from '../machine/machine.js';

export interface RoutineStep {
  readonly target: Target;
  readonly before: State;
  readonly after: State;
  readonly execution: Execution;
  /** The registers that it read, in the order of first use. */
  readonly read: Register[];
  /** The registers, and `mem`, that would differ if UNKNOWN values were not taken as zero. */
  readonly unknown: string[];
}

/**
 * Lays the instructions out from the state's PC and runs them, following branches, until PC leaves
 * them or one does not end `ok`. A lone instruction runs once, even if it branches to itself.
 */
export function* runRoutine(
  machine: Machine,
  start: State,
  targets: readonly Target[],
): Generator<RoutineStep> {
  const { instructions } = machine.limits;
  let state = start;
  for (let count = 0; ; count++) {
    const offset = BigInt.asUintN(64, state.pc - start.pc);
    const target = offset % 4n === 0n ? targets[Number(offset / 4n)] : undefined;
    if (target === undefined || (count > 0 && targets.length === 1)) return;
    if (count >= instructions) throw limitError('instructions', instructions, 'the routine has not ended');
    const step = runStep(machine, state, target);
    yield step;
    if (step.execution.outcome !== 'ok') return;
    state = step.after;
  }
}

function runStep(machine: Machine, before: State, target: Target): RoutineStep {
  const after = before.clone();
  const read = new Set<Register>();
  let metUnknown = false;
  const filler: Filler = {
    bits: (width) => ((metUnknown = true), ZERO_FILLER.bits(width)),
    choose: () => ((metUnknown = true), 0),
  };
  machine.processor.watcher = { register: (kind, register) => void (kind === 'read' && read.add(register)) };
  const execution = machine.execute(after, target, { filler });
  machine.processor.watcher = undefined;
  const unknown = new Set<string>();
  for (const other of metUnknown && execution.outcome === 'ok' ? [ONES_FILLER, patternFiller(1)] : []) {
    const again = before.clone();
    if (machine.execute(again, target, { filler: other }).outcome !== 'ok') continue;
    for (const { name } of changedRegisters(after, again)) unknown.add(name);
    if (again.memory.changesFrom(after.memory).length > 0) unknown.add('mem');
  }
  return { target, before, after, execution, read: [...read], unknown: [...unknown] };
}
