/** How a run on the board ends, and how that is told. */
import { syndromeLines } from '../cases/syndrome-display.js';
import { hex } from '../host/bytes.js';
import type { RunBounds } from '../machine/run.js';
import { describeException } from '../machine/system/syndrome.js';
import { limitError, printable } from '../parser/diagnostic.js';
import type { Board, BoardEnding, Raised } from './board.js';

/** Runs to the end, or to the limit of instructions. */
export function runBoardToEnd(board: Board, bounds: Omit<RunBounds, 'instructions'> = {}): BoardEnding {
  const limit = board.machine.limits.instructions;
  const stop = board.run({ ...bounds, instructions: limit - board.state.retired });
  if (stop.reason === 'end') return stop.ending;
  return { kind: 'stuck', error: limitError('instructions', limit, 'the program has not ended') };
}

function placeOf({ symbols }: Board, address: bigint): string {
  const symbol = symbols.describe(address);
  return `${hex(address)}${symbol ? ` <${symbol}>` : ''}`;
}

function inWords({ execution }: Raised): string {
  const text = describeException(execution.exception!);
  return execution.outcome === 'undefined' ? `an undefined instruction; ${text}` : text;
}

/** What to tell the user, line by line. A program that exits has said all there is. */
export function describeBoardEnding(board: Board, ending: BoardEnding): string[] {
  if (ending.kind === 'exit') return [];
  if (ending.kind === 'stuck')
    return ending.error
      .report()
      .split('\n')
      .toSpliced(1, 0, printable(`  at ${placeOf(board, board.state.pc)}`));
  const { first, last } = ending;
  return [
    `an exception has no handler that can run: ${inWords(first)}`,
    `  to return to ${placeOf(board, first.from)}`,
    ...syndromeLines(first.execution.exception!).map((line) => `  ${line}`),
    `  the vector at ${placeOf(board, last.from)} leads back to itself: ${inWords(last)}`,
  ].map(printable);
}
