/** The commands that move through the run. */
import { abridged } from '../engine/aggregates.js';
import { stackOf, type Activation, type Effect } from '../engine/moment.js';
import type { Goal } from '../engine/timeline.js';
import type { Session } from '../session.js';
import { effectLines } from '../view/effects.js';
import { originOf } from '../view/listing.js';
import { counted, type Line } from '../view/text.js';
import { countOf, needed, refusal, type Command } from './command.js';
import { parseLocation } from './locations.js';

const NEVER: Goal = () => false;

function forward(session: Session, makeGoal: (frame: Activation) => Goal, breakpoints = 1): Line[] {
  const { moment, timeline } = session;
  if (moment.ending) return session.say('The run has ended. Go back, or restart.');
  const arrival = timeline.forward(moment.index, () => makeGoal(session.needFrame()), breakpoints);
  return [...session.arrive(arrival), ...session.stopLines()];
}

/** Each goal is sought from where the last was reached, until a breakpoint intervenes. */
function backward(session: Session, makeGoal: () => Goal, { times = 1, breakpoints = 1 } = {}): Line[] {
  if (session.moment.index === 0) return session.say('This is the start of the run.');
  let reasons: Line[] = [];
  for (let i = 0; i < times && reasons.length === 0 && session.moment.index > 0; i++)
    reasons = session.arrive(session.timeline.backward(session.moment.index, makeGoal(), breakpoints));
  return [...reasons, ...session.stopLines()];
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

function next(session: Session, count: number): Line[] {
  return forward(session, (from) => {
    let [id, left] = [from.id, count];
    return (_, frame) => {
      if (frame.id > id) return false;
      id = frame.id;
      return --left === 0;
    };
  });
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
  const dropped = session.timeline.edits.length;
  if (dropped > 0) session.timeline.setEdits([]);
  session.goTo(0);
  return [
    ...(dropped > 0 ? session.say(`Undid ${counted(dropped, 'change')} made with set.`) : []),
    ...session.stopLines(),
  ];
}

export const MOVING: Command[] = [
  {
    names: ['step', 's', 'stepi', 'si'],
    usage: '[N]',
    summary: 'run one statement, going into calls',
    repeats: 'same',
    run(session, argument) {
      const goal = session.moment.index + countOf(argument);
      return forward(session, () => (index) => index >= goal);
    },
  },
  {
    names: ['next', 'n', 'nexti', 'ni'],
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
    run: (session, argument) => forward(session, () => NEVER, countOf(argument)),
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
    run(session, argument) {
      const { moment, timeline } = session;
      const goal = Math.max(0, moment.index - countOf(argument));
      if (moment.index > 0 && timeline.breakpoints.all.length === 0) return goTo(session, goal);
      return backward(session, () => (index) => index <= goal);
    },
  },
  {
    names: ['reverse-next', 'rn'],
    usage: '[N]',
    summary: 'undo one statement, with all of its calls',
    repeats: 'same',
    run: (session, argument) => backward(session, () => within(session.frame), { times: countOf(argument) }),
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
    run: (session, argument) => backward(session, () => NEVER, { breakpoints: countOf(argument) }),
  },
  {
    names: ['goto'],
    usage: 'STEP',
    summary: 'go to a step by its number, past any breakpoints',
    run(session, argument) {
      const index = needed(argument, 'the number of a step', 'goto 40') === '0' ? 0 : countOf(argument);
      return goTo(session, index);
    },
  },
  { names: ['restart', 'start'], summary: 'go to the start, and undo every set', run: restart },
  {
    names: ['run', 'r'],
    summary: 'restart, then continue',
    run: (session) => (
      restart(session),
      session.moment.ending ? session.stopLines() : forward(session, () => NEVER)
    ),
  },
];
