/** `why` looks for a cause, and `set` makes one. */
import { hex } from '../../cases/state-json.js';
import { parseEdit } from '../engine/edit.js';
import { variablesOf, type Effect } from '../engine/moment.js';
import { parsePlace, placeLabel, type Place } from '../engine/places.js';
import { inputsOf, lastWrite } from '../engine/why.js';
import type { Session } from '../session.js';
import { accessDigits, accessLines, effectLines, statementEffects } from '../view/effects.js';
import { listing, placeName, rowsOf } from '../view/listing.js';
import { atMost, counted, indented, wrap, type Line } from '../view/text.js';
import { registerLines, scalarLines, variableLines } from '../view/values.js';
import { needed, refusal, type Command } from './command.js';

const INPUT_ROWS = 40;

function neverWritten({ frame }: Session, place: Place): string {
  const variable =
    place.kind === 'local' && frame && variablesOf(frame).find(({ name }) => name === place.name);
  if (!variable)
    return `Nothing has written ${place.name} so far${place.kind === 'local' ? '' : ': it is as it was at the start'}.`;
  if (!frame.callee) return `${place.name} is a field of the opcode.`;
  const caller = frame.parent?.current;
  return `${place.name} was given to ${frame.callee.name}${caller ? ` at ${placeName(caller.point)}, step ${caller.index}` : ''}.`;
}

function labelled(label: string, lines: Line[]): Line[] {
  return indented(lines, ' '.repeat(7), [label.padEnd(7), 'faint']);
}

function why(session: Session, argument: string): Line[] {
  const { subject, timeline, moment, frame, columns } = session;
  const asked = parsePlace(
    subject,
    needed(argument, 'a place', 'why z0, why addr or why 0x1000'),
    moment,
    frame,
  );
  // A register is written whole, whatever its lanes held.
  const place = asked.kind === 'register' ? { ...asked, lane: undefined } : asked;
  const write = lastWrite(timeline, place, moment.ending ? Infinity : moment.index, frame);
  if (!write) {
    const hasAdvanced = place.name === 'pc' && moment.state.pc !== subject.start.pc;
    return session.say(
      hasAdvanced
        ? 'No statement wrote pc: it advances by 4 unless a branch is taken.'
        : neverWritten(session, place),
    );
  }
  const { effect, statement, callee, edit } = write;
  const { point, index } = statement;
  if (edit !== undefined) return session.say(`You wrote ${place.name} at step ${index}, with set ${edit}.`);
  const setting = { ...session.setting(7), callee };
  const { values, loads } = inputsOf(timeline, write);
  const read = [...values].flatMap(([what, value]) =>
    'bank' in what
      ? registerLines(what, value as bigint, setting)
      : variableLines(what.name, value, what.type, {
          ...setting,
          rows: what.type.kind === 'record' ? 1 : setting.rows,
        }),
  );
  const where = `${callee ? `in ${callee.name} ` : ''}at ${placeName(point)}`;
  return [
    ...wrap(
      [
        [placeLabel(place), 'heading'],
        ` was last ${place.lane ? 'changed' : 'written'} ${where}, step ${index}`,
      ],
      columns,
    ),
    ...listing(point.site.source, ...rowsOf(point), columns),
    ...labelled(
      'wrote',
      effect.kind === 'memory'
        ? scalarLines(`mem[${hex(effect.access.address)}]`, `0x${accessDigits(effect.access)}`, setting)
        : effectLines(effect, setting),
    ),
    ...labelled('read', atMost([...read, ...accessLines(loads, setting)], INPUT_ROWS)),
  ];
}

function set(session: Session, argument: string): Line[] {
  const { subject, timeline, moment } = session;
  if (moment.ending)
    throw refusal('the run has ended, so nothing is left for set to affect', 'go back first');
  const { depth } = session.needFrame();
  const edit = parseEdit(subject, argument, moment, session.needFrame());
  const earlier = timeline.edits.filter(({ index }) => index <= moment.index);
  const dropped = timeline.edits.length - earlier.length;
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
  timeline.setEdits([...earlier, edit]);
  session.goTo(moment.index);
  while (session.frame!.depth > depth) session.frame = session.frame!.parent;
  const { vl, svl } = session.moment.state;
  const lengths =
    vl === moment.state.vl && svl === moment.state.svl ? [] : session.say(`vl = ${vl}, svl = ${svl}`);
  const lines = [...lengths, ...statementEffects({ effects, omitted: 0 }, session.setting())];
  return [
    ...(lines.length > 0 ? lines : session.say('It has that value already.')),
    ...(dropped > 0
      ? session.say(`The run differs from here on, so ${counted(dropped, 'later set')} no longer applies.`)
      : []),
  ];
}

export const CAUSES: Command[] = [
  {
    names: ['why'],
    usage: 'PLACE',
    summary: 'name the statement that last wrote it, and what that read',
    more: 'A PLACE is a variable, a register or an address: why addr, why z0, why 0x1003. goto takes you to the step that it names.',
    run: why,
  },
  {
    names: ['set'],
    usage: 'PLACE = VALUE',
    summary: 'change a variable, a register or memory from this step on',
    more: 'It takes an ASL assignment, or anything that --set does: set n = 3, set x0 = 0x2000, set z0.h = 1,2,3, set mem[0x1000] = 01ff. Going back past this step undoes it, and coming forward makes it again.',
    run: set,
  },
];
