/** The loop that runs code from memory. Every long run goes through it. */
import type { Guard } from '../runtime/guard.js';
import type { State } from '../runtime/state.js';
import type { Instruction } from '../spec/model.js';
import type { Execution } from './execution.js';
import type { Machine } from './machine.js';

export interface RunBounds {
  /** The most instructions to run. */
  readonly instructions: number;
  /** It stops before an instruction at one of these addresses, unless that is the first that it runs. */
  readonly breakpoints?: ReadonlySet<bigint>;
  /** A debugger's. */
  readonly guard?: Guard<Instruction, Execution>;
  /** How often each encoding ran, by name, is added to this. */
  readonly counts?: Map<string, number>;
  /** Each opcode that ran is added to this. */
  readonly opcodes?: Set<number>;
}

export type Stop =
  | { readonly reason: 'count' | 'breakpoint' }
  /** An instruction did not end `ok`. PC is still its address. */
  | { readonly reason: 'outcome'; readonly execution: Execution };

/** Has the tree-walker execute one instruction, and tells the guard all that it does. */
export function underGuard(
  { processor }: Machine,
  guard: NonNullable<RunBounds['guard']>,
  execute: () => Execution,
): Execution {
  processor.watcher = guard.watcher;
  const execution = execute();
  processor.watcher = undefined;
  guard.walked(execution);
  return execution;
}

export function runFromMemory(machine: Machine, state: State, bounds: RunBounds): Stop {
  const { instructions, breakpoints, guard, counts, opcodes } = bounds;
  const tally = ({ encoding: { name } }: Instruction, opcode: number, times: number): void => {
    opcodes?.add(opcode);
    counts?.set(name, (counts.get(name) ?? 0) + times);
  };
  const watch = { breakpoints, guard, count: counts || opcodes ? tally : undefined };
  for (let count = 0; count < instructions;) {
    if (count > 0 && breakpoints?.has(state.pc)) return { reason: 'breakpoint' };
    const compiled = machine.for(state.isa).engine?.run(state, instructions - count, watch) ?? 0;
    count += Math.max(compiled, 1);
    if (compiled > 0) continue;
    const execution = guard ? underGuard(machine, guard, () => machine.step(state)) : machine.step(state);
    if (execution.instruction) watch.count?.(execution.instruction, machine.processor.opcode, 1);
    if (execution.outcome !== 'ok') return { reason: 'outcome', execution };
  }
  return { reason: breakpoints?.has(state.pc) ? 'breakpoint' : 'count' };
}
