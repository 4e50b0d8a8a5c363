/** Whatever runs many instructions, as the debugger drives it: given code, a Linux process or a board. */
import type { Board } from '../../board/board.js';
import { describeBoardEnding } from '../../board/report.js';
import type { AddressRange } from '../../code/image.js';
import type { CodeRun } from '../../code/run/code-run.js';
import type { Symbols } from '../../code/symbols.js';
import type { LinuxProcess } from '../../linux/process.js';
import { describeEnding } from '../../linux/report.js';
import type { Execution } from '../../machine/execution.js';
import type { Machine, Target } from '../../machine/machine.js';
import type { RunBounds } from '../../machine/run.js';
import type { State } from '../../runtime/state.js';

/** Its clock is `state.retired`. Going over the same stretch again gives the same result, and repeats no effect. */
export interface Runner<Snapshot = unknown> {
  readonly machine: Machine;
  readonly state: State;
  readonly symbols: Symbols;
  readonly ending: { readonly kind: string } | undefined;
  run(bounds: RunBounds): unknown;
  settle(execution: Execution, address: bigint): unknown;
  snapshot(): Snapshot;
  restore(snapshot: Snapshot): void;
}

export interface Guest {
  readonly runner: Runner;
  /** It is a whole program, with a system round it. */
  readonly isWhole: boolean;
  /** Executes the instruction at PC. `runner.settle` comes after it. */
  execute(machine: Machine): Execution;
  /** Where the code lies, if it was given apart from a program. */
  readonly ranges?: readonly AddressRange[];
  /** Code that is not in the state's memory. */
  targetApart?(address: bigint): Target | undefined;
  /** Once it has ended: what to tell the user, beyond the outcome of the last instruction. */
  epitaph(): string;
}

const CODE_ENDINGS = {
  left: 'The code has run to its end.',
  strayed: 'A call has left the code that was given.',
  return: 'The code has returned.',
  loop: 'The code has ended, at a branch to itself.',
  outcome: 'The run has ended.',
};

export function codeGuest(run: CodeRun): Guest {
  const { apart, image } = run.code;
  return {
    runner: run,
    isWhole: false,
    ranges: run.code.ranges,
    execute: (machine) => run.execute(machine),
    targetApart: (address) => (apart || image.named?.has(address) ? run.targetAt(address) : undefined),
    epitaph: () => CODE_ENDINGS[run.ending!.kind],
  };
}

function wholeGuest<Ending extends { kind: string; status?: number }>(
  runner: Runner & { readonly ending: Ending | undefined },
  describe: (ending: Ending) => string[],
): Guest {
  const epitaph = (): string => {
    const ending = runner.ending as Ending;
    const text =
      ending.kind === 'exit' ? `the program exited with status ${ending.status}` : describe(ending)[0];
    return `${text[0].toUpperCase()}${text.slice(1)}.`;
  };
  return { runner, isWhole: true, execute: (machine) => machine.step(runner.state), epitaph };
}

/** The process must be one that records. */
export function linuxGuest(guest: LinuxProcess): Guest {
  return wholeGuest<NonNullable<LinuxProcess['ending']>>(guest, (ending) => describeEnding(guest, ending));
}

/** The board must be one that records. */
export function boardGuest(board: Board): Guest {
  return wholeGuest<NonNullable<Board['ending']>>(board, (ending) => describeBoardEnding(board, ending));
}
