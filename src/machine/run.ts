/** The loop that runs code from memory. Every long run goes through it. */
import type { State } from '../runtime/state.js';
import type { Execution } from './execution.js';
import type { Machine } from './machine.js';

export interface RunBounds {
  /** The most instructions to run. */
  readonly instructions: number;
  /** It stops before an instruction at one of these addresses, unless that is the first that it runs. */
  readonly breakpoints?: ReadonlySet<bigint>;
  /** How often each encoding ran, by name, is added to this. */
  readonly counts?: Map<string, number>;
  /** Each opcode that ran is added to this. */
  readonly opcodes?: Set<number>;
}

export type Stop =
  | { readonly reason: 'count' | 'breakpoint' }
  /** An instruction did not end `ok`. PC is still its address. */
  | { readonly reason: 'outcome'; readonly execution: Execution };

export function runFromMemory(machine: Machine, state: State, bounds: RunBounds): Stop {
  const { instructions, breakpoints, counts } = bounds;
  for (let count = 0; count < instructions; count++) {
    if (count > 0 && breakpoints?.has(state.pc)) return { reason: 'breakpoint' };
    const execution = machine.step(state);
    const name = counts && execution.instruction?.encoding.name;
    if (execution.instruction) bounds.opcodes?.add(machine.processor.opcode);
    if (name) counts.set(name, (counts.get(name) ?? 0) + 1);
    if (execution.outcome !== 'ok') return { reason: 'outcome', execution };
  }
  return { reason: breakpoints?.has(state.pc) ? 'breakpoint' : 'count' };
}
