/** A trace of several instructions is that of each in turn. */
import { hex } from '../../cases/state-json.js';
import { AslError, limitError } from '../../parser/diagnostic.js';
import { Course } from '../course/course.js';
import { Breakpoints } from '../engine/breakpoints.js';
import type { Moment } from '../engine/moment.js';
import type { Subject } from '../engine/subject.js';
import { stateChanges } from '../view/effects.js';
import { Shapes } from '../view/lanes.js';
import { counted, indented, wrap, type Line } from '../view/text.js';
import { turnLine } from '../view/code.js';
import { recordOf, type TraceRecord } from './json.js';
import { traceSteps } from './steps.js';
import { writeTrace, type TraceStyle } from './text.js';

const TOTAL_ROWS = 64;

/** Gives the last moment of the last instruction. */
function eachTurn(course: Course, trace: (subject: Subject, time: number) => Moment): Moment {
  for (let time = 0; ; time++) {
    const last = trace(course.subjectAt(time), time);
    const landing = course.forward({ time, index: 0 }, new Breakpoints(), { time: time + 1 });
    if (landing.index > 0) return last;
    if (landing.pastLimit) throw limitError('instructions', landing.time, 'the routine has not ended');
  }
}

export function traceRecords(
  run: Subject | Course,
  depth: number | undefined,
  onRecord: (record: TraceRecord) => void,
): Moment {
  const trace = (subject: Subject, where?: object): Moment =>
    traceSteps(subject, depth, (step) => void onRecord({ ...where, ...recordOf(subject, step) }))!;
  return run instanceof Course
    ? eachTurn(run, (subject, time) => trace(subject, { instruction: time, pc: hex(subject.start.pc) }))
    : trace(run);
}

export function traceLines(run: Subject | Course, style: TraceStyle, write: (lines: Line[]) => void): Moment {
  if (!(run instanceof Course)) return writeTrace(run, style, write);
  const { columns } = style;
  let shapes!: Shapes;
  const last = eachTurn(run, (subject, time) => {
    shapes = new Shapes(subject).forAnyInstruction();
    write([...(time > 0 ? [[]] : []), ...wrap(turnLine(subject, time), columns)]);
    return writeTrace(subject, style, write);
  });
  const { time, epitaph } = run.history.end!;
  const changes = stateChanges(run.start, last.state, {
    shapes,
    state: last.state,
    columns: columns - 2,
    rows: TOTAL_ROWS,
  });
  write([
    [],
    [[`${epitaph} In all, after ${counted(time + 1, 'instruction')}:`, 'heading']],
    ...indented(changes, '  '),
  ]);
  return last;
}

/** A page shows one instruction. */
export function turnOf(run: Subject | Course, time = 0): Subject {
  const landing =
    run instanceof Course && time > 0
      ? run.forward({ time: 0, index: 0 }, new Breakpoints(), { time })
      : { time: 0 };
  if (landing.time < time)
    throw new AslError('input', `there is no instruction ${time}: the last is number ${landing.time}`);
  return run instanceof Course ? run.subjectAt(time) : run;
}
