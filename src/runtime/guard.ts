import type { StateWatcher } from './processor.js';

export interface GuardedRange {
  readonly address: bigint;
  /** The same address, as the number of a 4 KiB page and an offset in it. */
  readonly page: number;
  readonly offset: number;
  readonly size: number;
  readonly reads: boolean;
}

/**
 * A debugger's interest in a run at full speed. Compiled code reports nothing, so it must leave to the tree-walker
 * whatever the guard names.
 */
export interface Guard<Instruction = never, Execution = never> {
  /** The names of registers in `State.values` whose writes must be seen, and with `readsRegisters` their reads too. */
  readonly registers: ReadonlySet<string>;
  readonly readsRegisters: boolean;
  /** Bytes of memory whose writes must be seen, and with `reads` their reads too. */
  readonly ranges: readonly GuardedRange[];
  /** Hears what the tree-walker reads and writes. */
  readonly watcher: StateWatcher;
  /** Whether each execution of this encoding must be seen. */
  suspects(instruction: Instruction): boolean;
  /** After each instruction that the tree-walker runs, and before any system answers it. It may throw. */
  walked(execution: Execution): void;
}
