/** `set`. */
import type { Course } from '../course/course.js';
import { parseEdit } from '../engine/edit.js';
import type { Effect } from '../engine/moment.js';
import type { Edit } from '../engine/tracker.js';
import type { Session } from '../session.js';
import { stateChanges, statementEffects } from '../view/effects.js';
import { counted, type Line } from '../view/text.js';
import { refusal, type Command } from './command.js';

function report(session: Session, changes: Line[], dropped: number): Line[] {
  return [
    ...(changes.length > 0 ? changes : session.say('It has that value already.')),
    ...(dropped > 0
      ? session.say(`The run differs from here on, so ${counted(dropped, 'later set')} no longer applies.`)
      : []),
  ];
}

/** Made before the fetch, so that a change to PC or to the code takes effect at once. */
function setBetween(session: Session, course: Course, { text, changeState }: Edit): Line[] {
  const before = session.moment.state;
  const dropped = course.edit(session.time, text, changeState!);
  session.visit(session.time);
  return report(session, stateChanges(before, session.moment.state, session.setting()), dropped);
}

function set(session: Session, argument: string): Line[] {
  const { subject, timeline, moment, course, time } = session;
  if (moment.ending)
    throw refusal(
      `the ${session.isAtEnd ? 'run' : 'instruction'} has ended, so nothing is left for set to affect`,
      session.isAtEnd ? 'go back first' : 'go back, or on to the next one',
    );
  const { depth } = session.needFrame();
  const edit = parseEdit(subject, argument, moment, session.needFrame());
  if (course && moment.index === 0 && edit.changeState) return setBetween(session, course, edit);
  const earlier = timeline.edits.filter(({ index }) => index <= moment.index);
  const effects: Effect[] = [];
  let refused: unknown;
  const trial: typeof edit = {
    ...edit,
    apply(live, tracker) {
      effects.length = 0;
      try {
        edit.apply(live, tracker);
      } catch (error) {
        refused = error;
      }
    },
  };
  subject.replay(
    {
      focus: moment.index,
      moment: ({ index }) => index === moment.index,
      effect: (effect, _, by) => void (by !== undefined && effects.push(effect)),
    },
    [...earlier, trial],
  );
  if (refused) throw refused;
  const dropped = timeline.edits.length - earlier.length + (course?.history.fork(time) ?? 0);
  timeline.setEdits([...earlier, edit]);
  course?.history.edits.set(time, timeline.edits);
  session.goTo(moment.index);
  while (session.frame!.depth > depth) session.frame = session.frame!.parent;
  const { vl, svl } = session.moment.state;
  const lengths =
    vl === moment.state.vl && svl === moment.state.svl ? [] : session.say(`vl = ${vl}, svl = ${svl}`);
  return report(
    session,
    [...lengths, ...statementEffects({ effects, omitted: 0 }, session.setting())],
    dropped,
  );
}

export const SET: Command = {
  names: ['set'],
  usage: 'PLACE = VALUE',
  summary: 'change a variable, a register or memory from this step on',
  more: 'It takes an ASL assignment, or anything that --set does: set n = 3, set x0 = 0x2000, set z0.h = 1,2,3, set mem[0x1000] = 01ff. Going back past this step undoes it, and coming forward makes it again.',
  run: set,
};
