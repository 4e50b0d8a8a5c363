import { writeFileSync } from 'node:fs';
import { fileError } from '../host/files.js';
import { AslError } from '../parser/diagnostic.js';
import { Course } from '../step/course/course.js';
import type { Moment } from '../step/engine/moment.js';
import type { Subject } from '../step/engine/subject.js';
import { traceLines, traceRecords, turnOf } from '../step/trace/course.js';
import { resultAt } from '../step/trace/json.js';
import { tracePage } from '../step/trace/page.js';
import type { Expectation } from '../step/view/expectation.js';
import { counted, render } from '../step/view/text.js';
import { columns, EXIT, note, reportError, toJson, writeNow } from './output.js';
import type { TraceFlags } from './step-flags.js';
import { openSubject, PALETTE } from './step-subject.js';

const CHUNK = 1 << 14;

function depthOf(text: string | undefined): number | undefined {
  if (text === undefined || /^\d+$/.test(text)) return text === undefined ? undefined : Number(text);
  if (text === 'all') return Infinity;
  throw new AslError('input', `--depth takes a whole number or 'all', not '${text}'`);
}

function writePage(
  subject: Subject,
  depth: number | undefined,
  path: string,
  expectation?: Expectation,
): Moment | undefined {
  const { html, steps, end, notice } = tracePage(subject, depth, expectation);
  try {
    writeFileSync(path, html);
  } catch (error) {
    throw fileError('write', path, error);
  }
  note(`wrote ${path}, with ${counted(steps, 'statement')}`);
  if (notice) note(notice);
  return end;
}

function printTrace(
  subject: Subject | Course,
  depth: number | undefined,
  json: boolean,
  expectation?: Expectation,
): Moment {
  let waiting = '';
  const write = (text: string): void => {
    if ((waiting += text).length < CHUNK) return;
    writeNow(waiting);
    waiting = '';
  };
  const end = json
    ? traceRecords(subject, depth, (record) => write(`${toJson(record)}\n`))
    : traceLines(subject, { depth, columns: columns(), expectation }, (lines) =>
        write(render(lines, PALETTE)),
      );
  writeNow(waiting + (json ? `${toJson(resultAt(subject, end))}\n` : ''));
  return end;
}

export async function trace(words: string[], flags: TraceFlags): Promise<void> {
  const depth = depthOf(flags.depth);
  if (flags.json && flags.html !== undefined)
    throw new AslError('input', 'give --json or --html, and not both');
  if (flags.instruction !== undefined && (flags.html === undefined || !/^\d{1,15}$/.test(flags.instruction)))
    throw new AslError('input', '--instruction takes a whole number, and goes with --html');
  const { subject, expectation } = await openSubject(words, flags);
  if (subject instanceof Course && flags.html !== undefined && flags.instruction === undefined)
    note('the page shows the first instruction; --instruction N picks another');
  const end =
    flags.html === undefined
      ? printTrace(subject, depth, flags.json === true, expectation)
      : writePage(turnOf(subject, Number(flags.instruction ?? 0)), depth, flags.html, expectation);
  const { outcome, cause, returned } = end?.ending ?? {};
  if (returned !== undefined && returned !== null && returned !== 0) process.exitCode = EXIT.finding;
  if (!cause || (outcome !== 'error' && outcome !== 'unsupported')) return;
  if (!flags.json) reportError(cause);
  process.exitCode = cause.kind === 'runtime' ? EXIT.finding : EXIT.unusable;
}
