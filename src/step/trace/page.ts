/** A trace as one self-contained page. All that comes from a spec or a case goes in as JSON, and is shown as text. */
import { latin1 } from '../../host/bytes.js';
import { packageText } from '../../host/package-files.js';
import { sha256 } from '../../host/sha256.js';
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
import { PictureRecorder } from './picture.js';
import { traceSteps, type TraceStep } from './steps.js';

/** What the page shows once a statement has run. */
interface PageStep {
  readonly source?: number;
  readonly rows?: [number, number];
  readonly in?: string;
  readonly effects: Line[];
  /** How many variables there are, and those that differ from the step before. */
  readonly count: number;
  readonly variables: [position: number, text: string][];
}

export interface TracePage {
  readonly html: string;
  readonly steps: number;
  /** Absent if the run was too long for a page, which `notice` then says. */
  readonly end: Moment | undefined;
  readonly notice: string | undefined;
}

const MOST_STEPS = 50_000;
const MOST_CHARACTERS = 24 << 20;
const COLUMNS = 72;
const SCRIPTS = ['elements.js', 'picture.js', 'player.js'];

class StepRecorder {
  readonly steps: string[] = [];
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
    this.steps.push(JSON.stringify(step));
    this.characters += this.steps.at(-1)!.length;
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

function assemble(data: string): string {
  const asset = (name: string): string => packageText(`assets/trace/${name}`).replaceAll('\r', '');
  const [style, script] = [asset('page.css'), SCRIPTS.map(asset).join('\n')];
  const hash = (text: string): string => `'sha256-${btoa(latin1(sha256(text)))}'`;
  const inert = data.replace(
    /[<>&\u2028\u2029]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const parts = new Map([
    [
      'policy',
      `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${hash(style)}; script-src ${hash(script)}" />`,
    ],
    ['style', `<style>${style}</style>`],
    [
      'scripts',
      `<script type="application/json" id="trace">${inert}</script>\n<script type="module">${script}</script>`,
    ],
  ]);
  return asset('page.html').replace(/<!-- (\w+) -->/g, (_, name: string) => parts.get(name)!);
}

export function tracePage(subject: Subject, depth: number | undefined, expectation?: Expectation): TracePage {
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
  const head = {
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
  return {
    html: assemble(`{"steps":[${recorder.steps.join(',')}],${JSON.stringify(head).slice(1)}`),
    steps,
    end,
    notice,
  };
}
