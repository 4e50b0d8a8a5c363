import { baseName } from '../host/files.js';
import { printable } from '../parser/diagnostic.js';

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const FILES_WORTH_A_BAR = 100;

/** A bar on standard error, drawn only if that is a terminal. */
export class Progress {
  private drawnAt = 0;

  constructor(readonly total: number) {}

  update(done: number, label = ''): void {
    if (!process.stderr.isTTY || Date.now() - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = Date.now();
    const filled = Math.min(BAR_WIDTH, Math.floor((BAR_WIDTH * done) / Math.max(1, this.total)));
    const line = `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '.')}] ${done}/${this.total} ${printable(label)}`;
    process.stderr.write(`\r${line.replace(/\s/g, ' ').slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  /** Call before printing anything else. */
  clear(): void {
    if (this.drawnAt > 0) process.stderr.write('\r\x1b[K');
    this.drawnAt = 0;
  }
}

const LOG_MS = { first: 2000, next: 15_000 };

/** With no terminal, as in CI, a line now and then shows that a long run is alive. */
export function progressLog(): (done: number, total: number, label: string) => void {
  let due = Date.now() + LOG_MS.first;
  return (done, total, label) => {
    if (process.stderr.isTTY || Date.now() < due) return;
    due = Date.now() + LOG_MS.next;
    const share = total > 0 ? `${done}/${total} (${Math.floor((100 * done) / total)}%)` : done;
    process.stderr.write(`progress: ${share} ${printable(label).replace(/\s/g, ' ')}\n`);
  };
}

/** For `LoadOptions.onReading`. A load that is over in a moment shows nothing. */
export function readingProgress(): (done: number, total: number, file: string) => void {
  let progress: Progress | undefined;
  return (done, total, file) => {
    if (progress?.total !== total) progress = new Progress(total);
    if (done === total) progress.clear();
    else if (total >= FILES_WORTH_A_BAR) progress.update(done, `reading ${baseName(file)}`);
  };
}

/** For work whose length is not known: shows how many things are done, if standard error is a terminal. */
export function withCount<T>(things: string, work: (update: (done: number) => void) => T): T {
  let drawnAt = 0;
  try {
    return work((done) => {
      if (!process.stderr.isTTY || Date.now() - drawnAt < REDRAW_MS) return;
      drawnAt = Date.now();
      process.stderr.write(`\r${done.toLocaleString('en')} ${things}\x1b[K\r`);
    });
  } finally {
    if (drawnAt > 0) process.stderr.write('\x1b[K');
  }
}
