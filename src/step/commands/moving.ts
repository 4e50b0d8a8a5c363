/** The commands that move through the run. */
import type { Landing } from '../course/course.js';
import { abridged } from '../engine/aggregates.js';
import { Breakpoints } from '../engine/breakpoints.js';
import { stackOf, type Activation, type Effect, type Moment } from '../engine/moment.js';
import type { Arrival, Goal } from '../engine/timeline.js';
import type { Session } from '../session.js';
import { effectLines } from '../view/effects.js';
import { isCycle, originOf } from '../view/listing.js';
import { counted, type Line } from '../view/text.js';
import { countOf, needed, refusal, type Command } from './command.js';
import { parseLocation } from './locations.js';

const NEVER: Goal = () => false;
export const AT_END = 'The run has ended. Go back, or restart.';
export const AT_START = 'This is the start of the run.';

interface Move {
  readonly reasons: Line[];
  /** A breakpoint or the user has cut it short. */
  readonly isCut: boolean;
}

function make(session: Session, arrival: Arrival): Move {
  return { reasons: session.arrive(arrival), isCut: arrival.hits.length > 0 || arrival.interrupted === true };
}

/** At the end of an instruction that went well, it goes on to the start of the next. */
function advance(session: Session, makeGoal: (frame: Activation) => Goal, breakpoints = 1): Move {
  const { course, timeline } = session;
  session.level = 'statement';
  if (!session.moment.ending) {
    const move = make(
      session,
      timeline.forward(session.moment.index, () => makeGoal(session.needFrame()), breakpoints),
    );
    if (!course || move.isCut || (session.moment as Moment).ending?.outcome !== 'ok') return move;
  }
  return make(session, course!.forward(session.position, session.breakpoints, { time: session.time + 1 }));
}

function forward(session: Session, makeGoal: (frame: Activation) => Goal, breakpoints = 1): Line[] {
  if (session.isAtEnd) return session.say(AT_END);
  return [...advance(session, makeGoal, breakpoints).reasons, ...session.stopLines()];
}

/** Makes a move `times` over, not counting those that end where `isPassed`. */
function repeat(
  session: Session,
  times: number,
  move: () => Move,
  isDone: () => boolean,
  isPassed = (): boolean => false,
): Line[] {
  const reasons: Line[] = [];
  for (let left = times; left > 0 && !isDone(); left -= isPassed() ? 0 : 1) {
    const made = move();
    reasons.push(...made.reasons);
    if (made.isCut) break;
    if (session.course && session.interrupted())
      return [...reasons, ...session.say('Interrupted.'), ...session.stopLines()];
  }
  return [...reasons, ...session.stopLines()];
}

/** From the start of an instruction, it goes into the end of the one before. */
function retreat(session: Session, makeGoal: () => Goal, breakpoints: number): Move {
  session.level = 'statement';
  if (session.moment.index === 0) {
    session.visit(session.time - 1, Infinity);
    if (session.moment.ending!.outcome !== 'ok' || session.moment.index === 0)
      return { reasons: [], isCut: false };
  }
  return make(session, session.timeline.backward(session.moment.index, makeGoal(), breakpoints));
}

/** Each goal is sought from where the last was reached, until a breakpoint intervenes. */
function backward(
  session: Session,
  makeGoal: () => Goal,
  { times = 1, breakpoints = 1, isPassed = (): boolean => false } = {},
): Line[] {
  if (session.isAtStart) return session.say(AT_START);
  return repeat(
    session,
    times,
    () => retreat(session, makeGoal, breakpoints),
    () => session.isAtStart,
    isPassed,
  );
}

/** What the machine does round each instruction of a course is for `step` to go into, and `next` passes over it. */
function isInCycle({ course, moment: { ending, top } }: Session): boolean {
  return course !== undefined && !ending && top?.depth === 0 && isCycle(top.current!.point.site.source);
}

export function step(session: Session, count: number): Line[] {
  const goal = session.moment.index + count;
  if (!session.course || session.isAtEnd) return forward(session, () => (index) => index >= goal);
  return repeat(
    session,
    count,
    () => advance(session, () => () => true),
    () => session.isAtEnd,
  );
}

export function back(session: Session, count: number): Line[] {
  const { moment, breakpoints, course } = session;
  if (course) return backward(session, () => () => true, { times: count });
  const goal = Math.max(0, moment.index - count);
  if (moment.index > 0 && breakpoints.all.length === 0) return goTo(session, goal);
  return backward(session, () => (index) => index <= goal);
}

function travel(session: Session, landing: Landing): Line[] {
  session.level = landing.hits.some(({ breakpoint }) => breakpoint.trigger.kind === 'line')
    ? 'statement'
    : 'instruction';
  return [...session.arrive(landing), ...session.stopLines()];
}

export function continueOn(session: Session, count = 1): Line[] {
  const { course, position, breakpoints } = session;
  if (!course || session.isAtEnd) return forward(session, () => NEVER, count);
  return travel(session, course.forward(position, breakpoints, { count }));
}

export function continueBack(session: Session, count = 1): Line[] {
  const { course, position, breakpoints } = session;
  if (!course || session.isAtStart) return backward(session, () => NEVER, { breakpoints: count });
  return travel(session, course.backward(position, breakpoints, { count }));
}

/** `STEP`, or in a course `INSTRUCTION:STEP`. */
function goToNumbered(session: Session, argument: string): Line[] {
  const { course } = session;
  const numberOf = (text: string): number => (text === '0' ? 0 : countOf(text));
  const [first, second] = needed(argument, 'the number of a step', 'goto 40').split(':');
  if (!course || second === undefined) return goTo(session, numberOf(argument));
  const [time, index] = [numberOf(first), numberOf(second || '0')];
  const landing =
    time <= session.time
      ? { time, index, hits: [] }
      : course.forward(session.position, new Breakpoints(), { time });
  return travel(session, landing.time === time && landing.index === 0 ? { ...landing, index } : landing);
}

function goTo(session: Session, index: number): Line[] {
  return [...session.arrive({ index, hits: [] }), ...session.stopLines()];
}

function within(frame: Activation | undefined): Goal {
  const ids = new Set(stackOf(frame).map(({ id }) => id));
  return (_, { id }) => ids.has(id);
}

function needCaller(session: Session): Activation {
  const frame = session.needFrame();
  if (!frame.parent)
    throw refusal('this is the outermost frame', 'continue and reverse-continue go to either end');
  return frame.parent;
}

export function next(session: Session, count: number): Line[] {
  const over =
    (times: number) =>
    (from: Activation): Goal => {
      let [id, left] = [from.id, times];
      return (_, frame) => {
        if (frame.id > id) return false;
        id = frame.id;
        return --left === 0;
      };
    };
  if (!session.course || session.isAtEnd) return forward(session, over(count));
  return repeat(
    session,
    count,
    () => advance(session, over(1)),
    () => session.isAtEnd,
    () => isInCycle(session),
  );
}

function finish(session: Session): Line[] {
  const { id, parent } = session.needFrame();
  if (!parent || session.moment.ending) return forward(session, () => NEVER);
  const arrival = session.timeline.forward(session.moment.index, () => (_, frame) => frame.id < id);
  let returned: Effect | undefined;
  session.timeline.replay({
    moment: ({ index }) => returned !== undefined || index >= arrival.index,
    leave({ id: leaving, callee }, value) {
      if (leaving === id && value !== null && value !== undefined)
        returned = { kind: 'return', callee: callee!, value: abridged(value) };
    },
  });
  const reasons = session.arrive(arrival);
  return [...reasons, ...(returned ? effectLines(returned, session.setting()) : []), ...session.stopLines()];
}

function until(session: Session, argument: string): Line[] {
  const trigger = argument === '' ? undefined : parseLocation(session, argument).trigger;
  const { course, position, breakpoints } = session;
  if (course && trigger?.kind === 'address' && !session.isAtEnd)
    return travel(
      session,
      course.forward(position, breakpoints, { addresses: [trigger.address], suits: () => true }),
    );
  if (trigger?.kind === 'encoding' || trigger?.kind === 'exception')
    throw refusal(
      'until takes a line, a function or an address',
      `tbreak ${argument} and then continue will stop there`,
    );
  return forward(session, ({ id, current }) => (_, frame) => {
    const { point } = frame.current!;
    if (frame.id < id) return true;
    if (trigger?.kind === 'line')
      return point.site.source === trigger.source && point.site.start === trigger.start;
    if (trigger?.kind === 'call') return frame.callee?.name === trigger.name;
    const isLater =
      point.site.source !== current!.point.site.source ||
      originOf(point).start > originOf(current!.point).start;
    return frame.id === id && isLater;
  });
}

function restart(session: Session): Line[] {
  const { course, timeline } = session;
  const dropped = course ? course.history.reset() : timeline.edits.length;
  if (course) session.visit(0);
  else if (dropped > 0) timeline.setEdits([]);
  session.goTo(0);
  return [
    ...(dropped > 0 ? session.say(`Undid ${counted(dropped, 'change')} made with set.`) : []),
    ...session.stopLines(),
  ];
}

export const MOVING: Command[] = [
  {
    names: ['step', 's'],
    usage: '[N]',
    summary: 'run one statement, going into calls',
    repeats: 'same',
    run: (session, argument) => step(session, countOf(argument)),
  },
  {
    names: ['next', 'n'],
    usage: '[N]',
    summary: 'run one statement, with all of its calls',
    repeats: 'same',
    run: (session, argument) => next(session, countOf(argument)),
  },
  {
    names: ['finish', 'fin'],
    summary: 'run until this function returns, and show its result',
    repeats: 'same',
    run: finish,
  },
  {
    names: ['continue', 'c', 'cont'],
    usage: '[N]',
    summary: 'run to the Nth breakpoint, or to the end',
    repeats: 'same',
    run: (session, argument) => continueOn(session, countOf(argument)),
  },
  {
    names: ['until', 'u', 'advance'],
    usage: '[LOCATION]',
    summary: 'run to a location, or to a later line, as out of a loop',
    more: 'It also stops if this function returns first.',
    repeats: 'same',
    run: until,
  },
  {
    names: ['back', 'reverse-step', 'rs'],
    usage: '[N]',
    summary: 'undo one step',
    repeats: 'same',
    run: (session, argument) => back(session, countOf(argument)),
  },
  {
    names: ['reverse-next', 'rn'],
    usage: '[N]',
    summary: 'undo one statement, with all of its calls',
    repeats: 'same',
    run: (session, argument) =>
      backward(session, () => within(session.frame), {
        times: countOf(argument),
        isPassed: () => isInCycle(session),
      }),
  },
  {
    names: ['reverse-finish', 'rf'],
    summary: 'go back to the call of this function',
    repeats: 'same',
    run: (session) => backward(session, () => within(needCaller(session))),
  },
  {
    names: ['reverse-continue', 'rc'],
    usage: '[N]',
    summary: 'go back to the Nth breakpoint, or to the start',
    repeats: 'same',
    run: (session, argument) => continueBack(session, countOf(argument)),
  },
  {
    names: ['goto'],
    usage: 'STEP',
    summary: 'go to a step by its number, past any breakpoints',
    more: 'In a run of several instructions, goto 120:7 is step 7 of instruction 120, and goto 120: is its start.',
    run: goToNumbered,
  },
  { names: ['restart', 'start'], summary: 'go to the start, and undo every set', run: restart },
  {
    names: ['run', 'r'],
    summary: 'restart, then continue',
    run: (session) => (restart(session), session.isAtEnd ? session.stopLines() : continueOn(session)),
  },
];
