/** Runs a subject, and records what a page shows at each statement. */
import { printable } from '../../parser/diagnostic.js';
import type { Source } from '../../parser/source.js';
import type { Value } from '../../runtime/value.js';
import { partsOf } from '../engine/aggregates.js';
import { isGlobal, variablesOf, type Activation, type Moment } from '../engine/moment.js';
import type { Subject } from '../engine/subject.js';
import { statementEffects } from '../view/effects.js';
import { verdictLines, type Expectation } from '../view/expectation.js';
import { Shapes } from '../view/lanes.js';
import { blockName, fileName, linesOf, rowsOf } from '../view/listing.js';
import { endingLines, factsOf, focusOf, titleOf } from '../view/summary.js';
import { atMost, plain, visible, type Line } from '../view/text.js';
import { variableLines, type Setting } from '../view/values.js';
import type { PageData, PageStep } from './page-data.js';
import { PictureRecorder } from './picture.js';
import { traceSteps, type TraceStep } from './steps.js';

export interface Recording {
  readonly data: PageData;
  /** What `data.sources` stand for. */
  readonly sources: readonly Source[];
  /** Absent if the run was too long for a page. */
  readonly end: Moment | undefined;
}

const MOST_STEPS = 50_000;
const MOST_CHARACTERS = 24 << 20;
const COLUMNS = 72;

class StepRecorder {
  readonly steps: PageStep[] = [];
  readonly sources: Source[];
  characters = 0;
  private shown: { name: string; value: Value; text: string }[] = [];

  constructor(private readonly subject: Subject) {
    this.sources = [...subject.sources];
  }

  add(frame: Activation | undefined, point: Activation['current'], effects: Line[], setting: Setting): void {
    const before = this.shown;
    this.shown = (frame ? variablesOf(frame) : []).map(({ name, slot, type }, i) => {
      const value = frame!.values[slot];
      if (before[i]?.name === name && before[i].value === value && !partsOf(value)) return before[i];
      return {
        name,
        value,
        text: variableLines(name, value, type, { ...setting, rows: 3 })
          .map((line) => plain(visible(line)))
          .join('\n'),
      };
    });
    const source = point?.point.site.source;
    if (source && !this.sources.includes(source)) this.sources.push(source);
    const step: PageStep = {
      ...(source && {
        source: this.sources.indexOf(source),
        rows: rowsOf(point.point),
        in: blockName(this.subject, source, frame?.callee),
      }),
      effects: effects.map(visible),
      count: this.shown.length,
      variables: this.shown.flatMap(({ text }, i) =>
        before[i]?.text === text ? [] : [[i, text] as [number, string]],
      ),
    };
    this.steps.push(step);
    this.characters += JSON.stringify(step).length;
  }
}

/** The frame has moved on to the next statement, which may be outside this one's block. */
function scopeAfter({ frame, point, effects }: TraceStep): Activation {
  let { variables } = point;
  for (const effect of effects) {
    if (effect.kind === 'variable' && !isGlobal(effect.variable) && effect.variable.outer === variables)
      variables = effect.variable;
  }
  return { ...frame, variables };
}

export function recordPage(
  subject: Subject,
  depth: number | undefined,
  expectation?: Expectation,
): Recording {
  const shapes = new Shapes(subject);
  const recorder = new StepRecorder(subject);
  const picture = new PictureRecorder(subject, shapes);
  const setting: Setting = { shapes, state: subject.start, columns: COLUMNS, rows: 4 };
  const begin = (frame: Activation | undefined): true => (
    recorder.add(frame, undefined, [['Nothing has run yet.']], setting),
    true
  );
  if (subject.replay({ moment: (_, frame) => begin(frame) })) begin(undefined);
  const end = traceSteps(subject, depth, (step) => {
    const here = { ...setting, state: step.state, callee: step.frame.callee };
    picture.add(step, recorder.steps.length);
    recorder.add(scopeAfter(step), step, atMost(statementEffects(step, here), 12), here);
    return recorder.steps.length <= MOST_STEPS && recorder.characters < MOST_CHARACTERS;
  });
  const steps = recorder.steps.length - 1;
  const notice = end
    ? undefined
    : `the run is too long for a page, which holds only its first ${steps} statements; a smaller --depth or a shorter vector makes it shorter`;
  if (end) {
    const frame = focusOf(subject, end);
    const last = { ...setting, state: end.state, callee: frame?.callee };
    const verdict = expectation ? verdictLines(subject, expectation, end, last) : [];
    recorder.add(
      frame,
      end.ending!.cause && frame?.current,
      [...endingLines(subject, end, last), ...verdict],
      last,
    );
  }
  const data: PageData = {
    steps: recorder.steps,
    title: printable(titleOf(subject)),
    facts: factsOf(subject).map(([label, text]) => [label, printable(text)]),
    outcome: end?.ending!.outcome,
    notice,
    sources: recorder.sources.map((source, i) => ({
      title: subject.instruction && i < subject.sources.length ? blockName(subject, source, undefined) : '',
      file: printable(fileName(source)),
      lines: linesOf(source).map(({ line, mended, pieces }) => ({ line, mended, pieces: visible(pieces) })),
    })),
    picture: picture.finish(end?.state),
  };
  return { data, sources: recorder.sources, end };
}
