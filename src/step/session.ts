/** Where the user is in a run, and what is shown at each stop. */
import { AslError } from '../parser/diagnostic.js';
import type { Source } from '../parser/source.js';
import { Course, type Landing, type Position } from './course/course.js';
import { Breakpoints, type Hit } from './engine/breakpoints.js';
import { stackOf, variablesOf, type Activation, type Moment } from './engine/moment.js';
import type { Place } from './engine/places.js';
import type { Subject } from './engine/subject.js';
import { Timeline, type Arrival } from './engine/timeline.js';
import { turnLine } from './view/code.js';
import { effectLines, stateChanges, statementEffects } from './view/effects.js';
import { verdictLines, type Expectation } from './view/expectation.js';
import { Shapes } from './view/lanes.js';
import { blockName, isCycle, listing, originOf, placeName, rowAt, rowsOf } from './view/listing.js';
import { endingLines, focusOf } from './view/summary.js';
import { atMost, indented, wrap, type Line } from './view/text.js';
import { variableLines, type Setting } from './view/values.js';

export interface Display {
  readonly text: string;
  show(): Line[];
}

/** A place that `why` may yet be asked about, as it was at some position. */
export interface Lead {
  readonly place: Place;
  readonly from: Position;
  readonly frameId: number | undefined;
}

const CONTEXT_ROWS = 2;
const VALUE_ROWS = 4;
const EFFECT_ROWS = 12;

export class Session {
  /** Absent for one instruction, and for an ASL program. */
  readonly course: Course | undefined;
  readonly breakpoints = new Breakpoints();
  /** That of the instruction at hand, which is number `time` of the course. */
  timeline!: Timeline;
  time = 0;
  /** What the last move went by. A stop between two instructions shows pseudocode only if that was statements. */
  level: 'statement' | 'instruction' = 'statement';
  /** Asked now and then during a long move. */
  interrupted: () => boolean = () => false;
  /** Whether `print` says which of `$1`, `$2` and the rest it has made. */
  numbersValues = false;
  /** What a bare `why` goes on with. */
  leads: Lead[] | undefined;
  previousShapes!: Shapes;
  readonly displays = new Map<number, Display>();
  displaysMade = 0;
  columns = 80;
  moment!: Moment;
  /** The one that `up` and `down` have chosen. */
  frame: Activation | undefined;
  /** Where a bare `list` or `x` goes on from. */
  listed: { source: Source; first: number; last: number } | undefined;
  examined: bigint | undefined;
  private shapes!: Shapes;

  constructor(
    subject: Subject | Course,
    readonly expectation?: Expectation,
  ) {
    if (subject instanceof Course) {
      this.course = subject;
      this.level = subject.guest.isWhole ? 'instruction' : 'statement';
      subject.interrupted = () => this.interrupted();
      this.visit(0);
    } else this.enter(new Timeline(subject, this.breakpoints), 0);
  }

  get subject(): Subject {
    return this.timeline.subject;
  }

  get position(): Position {
    return { time: this.time, index: this.moment.index };
  }

  get isAtStart(): boolean {
    return this.time === 0 && this.moment.index === 0;
  }

  get isAtEnd(): boolean {
    return this.moment.ending !== undefined && (!this.course || this.course.history.end?.time === this.time);
  }

  /** To a step of one of the course's instructions. */
  visit(time: number, index = 0): void {
    const timeline = this.course!.timelineAt(time, this.breakpoints);
    this.time = time;
    this.enter(timeline, index);
  }

  private enter(timeline: Timeline, index: number): void {
    const shapes = new Shapes(timeline.subject);
    timeline.interrupted = () => this.interrupted();
    [this.timeline, this.previousShapes, this.shapes] = [timeline, this.shapes ?? shapes, shapes];
    this.goTo(index);
  }

  /** For the values of any instruction of the run. */
  settingOf(subject: Subject, indent: number): Setting {
    const setting = this.setting(indent);
    return subject === this.subject
      ? setting
      : { ...setting, shapes: new Shapes(subject), state: subject.start };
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
    this.listed = this.leads = undefined;
  }

  /** Moves, and gives what was printed on the way and why it stopped. */
  arrive({ time = this.time, index, hits, interrupted, pastLimit }: Arrival & Partial<Landing>): Line[] {
    const printedBefore = time === this.time ? this.moment.printed.length : 0;
    if (time === this.time) this.goTo(index);
    else this.visit(time, index);
    const reasons = [...new Map(hits.map((hit) => [hit.breakpoint.number, hit])).values()];
    for (const { breakpoint } of reasons)
      if (breakpoint.temporary) this.timeline.breakpoints.remove(breakpoint);
    return [
      ...this.printedSince(printedBefore),
      ...(interrupted ? [[['Interrupted.', 'warning']] as Line] : []),
      ...(pastLimit
        ? this.say(`The limit of ${time} instructions is reached; --limit instructions=N raises it.`)
        : []),
      ...reasons.flatMap((hit) => this.hitLines(hit)),
    ];
  }

  stopLines(): Line[] {
    const displays = [...this.displays.keys()].flatMap((number) => this.displayLines(number));
    return [...(this.course ? this.courseLines(this.course) : this.statementLines()), ...displays];
  }

  private courseLines({ history, guest, start }: Course): Line[] {
    const { subject, moment, time } = this;
    const here = wrap(turnLine(subject, time), this.columns, 6);
    if (!this.isAtEnd)
      return moment.index === 0 && !moment.ending && this.level === 'instruction'
        ? here
        : [...here, ...this.statementLines()];
    const { epitaph, hasExited } = history.end!;
    const last = wrap([[epitaph, 'heading']], this.columns);
    if (hasExited) return last;
    if (moment.ending!.outcome !== 'ok') return [...here, ...this.statementLines(), ...last];
    const changes = guest.isWhole
      ? []
      : stateChanges(start, moment.state, { ...this.setting(2), shapes: this.shapes.forAnyInstruction() });
    return [...last, ...indented(atMost(changes, 4 * EFFECT_ROWS), '  ')];
  }

  private statementLines(): Line[] {
    const { subject, moment, expectation } = this;
    const { ending } = moment;
    const where = ending && !ending.cause ? [] : this.frameLines();
    const end = ending ? endingLines(subject, moment, this.setting(0, 2 * VALUE_ROWS)) : [];
    const verdict = ending && expectation ? verdictLines(subject, expectation, moment, this.setting()) : [];
    return [...where, ...(ending?.cause ? [] : this.lastEffects()), ...end, ...verdict];
  }

  frameLines(): Line[] {
    if (!this.frame) return [];
    const { callee, current } = this.frame;
    const { point } = current!;
    const [first, last] = rowsOf(point);
    const place = ` at ${placeName(point)}, step ${this.course ? `${this.time}:` : ''}${this.moment.index}`;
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
    if (!frame.callee && (!last || isCycle(last.point.site.source))) return [];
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

  private hitLines({ breakpoint: { number, trigger, description }, write, problem, index }: Hit): Line[] {
    const kind = trigger.kind === 'watch' ? 'Watchpoint' : 'Breakpoint';
    const setting = { ...this.setting(2), callee: write?.callee };
    return [
      ...wrap(
        [
          [
            `${kind} ${number}, ${description}${Number.isFinite(index) ? '' : ', changed by the system'}`,
            'warning',
          ],
        ],
        this.columns,
      ),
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
