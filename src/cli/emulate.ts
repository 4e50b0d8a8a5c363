import { describeBoardEnding, runBoardToEnd } from '../board/report.js';
import { takeKeystrokes } from '../host/guest/keyboard.js';
import { runToEnd } from '../linux/launch.js';
import { CANNOT_RUN, describeEnding, exitStatusOf } from '../linux/report.js';
import { SIG } from '../linux/signals.js';
import { Tally, type Statistics } from '../linux/statistics.js';
import { AslError, printable } from '../parser/diagnostic.js';
import { openBoard } from './board.js';
import type { EmulateFlags } from './emulate-flags.js';
import { openProcess } from './guest.js';
import { noteColors, reportError, toJson } from './output.js';
import { plural } from './phrases.js';

/** Standard output is the program's alone. */
function tell(lines: readonly string[]): void {
  const [heading, ...rest] = lines.map(printable);
  if (heading) process.stderr.write(`${[noteColors.bold(heading), ...rest].join('\n')}\n`);
}

function statisticsLines({ encodings, features }: Statistics): string[] {
  const counts = Object.entries(encodings);
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  const share = (count: number): string => `${((100 * count) / total).toFixed(1)}%`.padStart(6);
  return [
    `${plural(total, 'instruction')} of ${plural(counts.length, 'encoding')}`,
    ...counts.map(
      ([name, count]) => `  ${String(count).padStart(String(total).length)}  ${share(count)}  ${name}`,
    ),
    `features needed: ${features.join(', ') || 'none'}`,
  ];
}

function tellStatistics(statistics: Statistics | undefined, { json }: EmulateFlags): void {
  if (statistics && json) process.stderr.write(`${toJson(statistics)}\n`);
  else if (statistics) tell(statisticsLines(statistics));
}

async function emulateLinux(words: string[], flags: EmulateFlags): Promise<number> {
  const guest = await openProcess(words, flags);
  const tally = flags.stats ? new Tally() : undefined;
  const ending = runToEnd(guest, { ...tally });
  // A reader that has had enough, such as `head`, is no news.
  if (ending.kind !== 'signal' || ending.info.signal !== SIG.PIPE) tell(describeEnding(guest, ending));
  tellStatistics(tally?.statistics(guest.machine), flags);
  return exitStatusOf(ending);
}

async function emulateBoard(words: string[], flags: EmulateFlags): Promise<number> {
  const board = await openBoard(words, flags);
  const tally = flags.stats ? new Tally() : undefined;
  takeKeystrokes();
  const ending = runBoardToEnd(board, { ...tally });
  tell(describeBoardEnding(board, ending));
  tellStatistics(tally?.statistics(board.machine), flags);
  return ending.kind === 'exit' ? ending.status : CANNOT_RUN;
}

export async function emulate(path: string, args: string[], flags: EmulateFlags): Promise<void> {
  try {
    process.exitCode = await (flags.machine === 'system' ? emulateBoard : emulateLinux)(
      [path, ...args],
      flags,
    );
  } catch (error) {
    if (!(error instanceof AslError)) throw error;
    reportError(error);
    process.exitCode = CANNOT_RUN;
  }
}
