/** Where the user is in a run, and what is shown at each stop. */
import { AslError } from '../parser/diagnostic.js';
import type { Source } from '../parser/source.js';
import type { Hit } from './engine/breakpoints.js';
import { stackOf, variablesOf, type Activation, type Moment } from './engine/moment.js';
import type { Subject } from './engine/subject.js';
import { Timeline, type Arrival } from './engine/timeline.js';
import { effectLines, statementEffects } from './view/effects.js';
import { verdictLines, type Expectation } from './view/expectation.js';
import { Shapes } from './view/lanes.js';
import { blockName, listing, originOf, placeName, rowAt, rowsOf } from './view/listing.js';
import { endingLines, focusOf } from './view/summary.js';
import { atMost, indented, wrap, type Line } from './view/text.js';
import { variableLines, type Setting } from './view/values.js';

export interface Display {
  readonly text: string;
  show(): Line[];
}

const CONTEXT_ROWS = 2;
const VALUE_ROWS = 4;
const EFFECT_ROWS = 12;

export class Session {
  readonly timeline: Timeline;
  readonly displays = new Map<number, Display>();
  displaysMade = 0;
  columns = 80;
  moment: Moment;
  /** The one that `up` and `down` have chosen. */
  frame: Activation | undefined;
  /** Where a bare `list` or `x` goes on from. */
  listed: { source: Source; first: number; last: number } | undefined;
  examined: bigint | undefined;
  private readonly shapes: Shapes;

  constructor(
    readonly subject: Subject,
    readonly expectation?: Expectation,
  ) {
    this.timeline = new Timeline(subject);
    this.shapes = new Shapes(subject);
    this.moment = this.timeline.at(0);
    this.frame = focusOf(subject, this.moment);
  }

  setting(indent = 0, rows = VALUE_ROWS): Setting {
    const { shapes, moment, frame } = this;
    return { shapes, state: moment.state, columns: this.columns - indent, rows, callee: frame?.callee };
  }

  say(text: string): Line[] {
    return wrap([text], this.columns);
  }

  needFrame(): Activation {
    if (!this.frame) throw new AslError('input', 'no statement has run, so there is no frame to look at');
    return this.frame;
  }

  goTo(index: number): void {
    this.moment = this.timeline.at(index);
    this.frame = focusOf(this.subject, this.moment);
    this.listed = undefined;
  }

  /** Moves, and gives what was printed on the way and why it stopped. */
  arrive({ index, hits, interrupted }: Arrival): Line[] {
    const printedBefore = this.moment.printed.length;
    this.goTo(index);
    const reasons = [...new Map(hits.map((hit) => [hit.breakpoint.number, hit])).values()];
    for (const { breakpoint } of reasons)
      if (breakpoint.temporary) this.timeline.breakpoints.remove(breakpoint);
    return [
      ...this.printedSince(printedBefore),
      ...(interrupted ? [[['Interrupted.', 'warning']] as Line] : []),
      ...reasons.flatMap((hit) => this.hitLines(hit)),
    ];
  }

  stopLines(): Line[] {
    const { subject, moment, expectation } = this;
    const { ending } = moment;
    const where = ending && !ending.cause ? [] : this.frameLines();
    const end = ending ? endingLines(subject, moment, this.setting(0, 2 * VALUE_ROWS)) : [];
    const verdict = ending && expectation ? verdictLines(subject, expectation, moment, this.setting()) : [];
    const displays = [...this.displays.keys()].flatMap((number) => this.displayLines(number));
    return [...where, ...(ending?.cause ? [] : this.lastEffects()), ...end, ...verdict, ...displays];
  }

  frameLines(): Line[] {
    if (!this.frame) return [];
    const { callee, current } = this.frame;
    const { point } = current!;
    const [first, last] = rowsOf(point);
    const place = ` at ${placeName(point)}, step ${this.moment.index}`;
    return [
      ...wrap(
        [
          [blockName(this.subject, point.site.source, callee), 'heading'],
          [place, 'faint'],
        ],
        this.columns,
      ),
      ...this.listing(point.site.source, first - CONTEXT_ROWS, last + CONTEXT_ROWS),
    ];
  }

  listing(source: Source, first: number, last: number): Line[] {
    const point = this.moment.ending?.outcome === 'ok' ? undefined : this.frame?.current?.point;
    const rows = this.timeline.breakpoints.all.flatMap(({ trigger, disabled }) =>
      trigger.kind === 'line' && trigger.source === source && !disabled ? [rowAt(source, trigger.start)] : [],
    );
    const current = point?.site.source === source ? rowsOf(point) : undefined;
    return listing(source, first, last, this.columns, { current, breakpoints: new Set(rows) });
  }

  displayLines(number: number): Line[] {
    try {
      const label = `${number}: `;
      return indented(this.displays.get(number)!.show(), ' '.repeat(label.length), [label, 'faint']);
    } catch (error) {
      if (!(error instanceof AslError)) throw error;
      // As in gdb, it waits until its variables are in scope.
      return error.details.missing ? [] : this.say(`${number}: ${error.message}`);
    }
  }

  /** It depends on the moment alone, so a stop looks the same however it was reached. */
  private lastEffects(): Line[] {
    const frame = stackOf(this.moment.top)[0];
    if (!frame) return [];
    const last = this.moment.ending ? frame.current : frame.previous;
    if (!last && !frame.callee) return [];
    const label = last ? `line ${originOf(last.point).line}: ` : 'given: ';
    const linesIn = (setting: Setting): Line[] =>
      last
        ? statementEffects(last, setting)
        : variablesOf(frame).flatMap(({ name, slot, type }) =>
            variableLines(name, frame.values[slot], type, setting),
          );
    const beside = linesIn(this.setting(label.length));
    if (beside.length <= 1) return indented(beside, [label, 'faint']);
    return [[[label, 'faint']], ...indented(atMost(linesIn(this.setting(2)), EFFECT_ROWS), '  ')];
  }

  private hitLines({ breakpoint: { number, trigger, description }, write, problem }: Hit): Line[] {
    const kind = trigger.kind === 'watch' ? 'Watchpoint' : 'Breakpoint';
    const setting = { ...this.setting(2), callee: write?.callee };
    return [
      ...wrap([[`${kind} ${number}, ${description}`, 'warning']], this.columns),
      ...(write ? indented(effectLines(write.effect, setting), '  ') : []),
      ...(problem ? this.say(`  its condition cannot be evaluated: ${problem.message}`) : []),
    ];
  }

  private printedSince(length: number): Line[] {
    const { printed } = this.moment;
    const count = printed.length - length;
    if (count <= 0) return [];
    const lost = count - printed.tail.length;
    const lines = printed.tail.slice(-count).replace(/\n$/, '').split('\n');
    const note: Line[] = lost > 0 ? [[[`... ${lost} characters of output are left out`, 'faint']]] : [];
    return [...note, ...lines.map((line) => [line])];
  }
}
