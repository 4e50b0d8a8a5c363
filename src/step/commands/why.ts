/** `why` names the last write to a place, and can go on to what that write was made from. */
import { hex } from '../../cases/state-json.js';
import type { MemoryAccess } from '../../runtime/processor.js';
import type { Register } from '../../runtime/registers.js';
import type { Position } from '../course/course.js';
import { Breakpoints } from '../engine/breakpoints.js';
import { isGlobal, variablesOf } from '../engine/moment.js';
import { memoryPlace, parsePlace, placeLabel, registerPlace, type Place } from '../engine/places.js';
import type { Timeline } from '../engine/timeline.js';
import { inputsOf, instructionInputs, lastWrite, type Inputs, type LastWrite } from '../engine/why.js';
import type { Lead, Session } from '../session.js';
import { turnLine } from '../view/code.js';
import { accessDigits, effectLines } from '../view/effects.js';
import { inputLines, labelled } from '../view/inputs.js';
import { listing, placeName, rowsOf } from '../view/listing.js';
import { wrap, type Line } from '../view/text.js';
import { scalarLines } from '../view/values.js';
import { countOf, refusal, type Command } from './command.js';
import { whyRaised } from './why-raised.js';

const MOST_LEADS = 8;

interface Answer {
  readonly lines: Line[];
  readonly leads?: readonly Lead[];
}

function neverWritten({ frame }: Session, { place, frameId }: Lead): string {
  const variable =
    place.kind === 'local' &&
    frame &&
    frame.id === frameId &&
    variablesOf(frame).find(({ name }) => name === place.name);
  if (place.kind === 'local' && frameId !== frame?.id)
    return place.callee
      ? `${place.name} was given to ${place.callee.name}.`
      : `${place.name} is a field of the opcode.`;
  if (!variable)
    return `Nothing has written ${place.name} so far${place.kind === 'local' ? '' : ': it is as it was at the start'}.`;
  if (!frame.callee) return `${place.name} is a field of the opcode.`;
  const caller = frame.parent?.current;
  return `${place.name} was given to ${frame.callee.name}${caller ? ` at ${placeName(caller.point)}, step ${caller.index}` : ''}.`;
}

/** Where a value came from. For a load that is memory, and for a store the register whose bits it stored, not the address. */
function originsOf({ effect }: LastWrite, { values, loads }: Inputs): (Register | MemoryAccess)[] {
  const registers = [...values.keys()].filter(
    (what): what is Register => 'bank' in what && /^([xrzdp]\d|sp$|za\[|nzcv)/.test(what.name),
  );
  if (effect.kind === 'memory') {
    const { size, value } = effect.access;
    const stored = registers.filter(
      (register) => BigInt.asUintN(8 * size, values.get(register) as bigint) === BigInt(value),
    );
    return stored.length > 0 ? stored : registers;
  }
  const loaded = loads.filter(
    ({ size, value }) =>
      effect.kind === 'register' && BigInt.asUintN(8 * size, effect.after) === BigInt(value),
  );
  const isWriteBack = effect.kind === 'register' && effect.register.bank === 'scalar' && loaded.length === 0;
  return loaded.length > 0 ? loaded.slice(-1) : isWriteBack || loads.length === 0 ? registers : loads;
}

function leadsOf(
  timeline: Timeline,
  time: number,
  write: LastWrite,
  inputs: Inputs,
  isWhole: boolean,
): Lead[] {
  const { start } = timeline.subject;
  const [frameId, from] = [write.frameId, { time, index: isWhole ? 0 : write.statement.index }];
  const places = (isWhole ? originsOf(write, inputs) : [...inputs.values.keys(), ...inputs.loads]).map(
    (what): Place => {
      if ('bank' in what) return registerPlace(what, start);
      if ('address' in what) return memoryPlace(what.address, what.size);
      return isGlobal(what)
        ? { kind: 'global', name: what.name }
        : { kind: 'local', name: what.name, callee: write.callee };
    },
  );
  return places.slice(0, MOST_LEADS).map((place) => ({ place, from, frameId }));
}

function explained(
  session: Session,
  timeline: Timeline,
  time: number,
  place: Place,
  write: LastWrite,
): Answer {
  const { columns, course } = session;
  const { effect, statement, callee, edit } = write;
  const { point, index } = statement;
  const when = course ? `${time}:${index}` : index;
  if (edit !== undefined)
    return { lines: session.say(`You wrote ${place.name} at step ${when}, with set ${edit}.`) };
  const setting = { ...session.settingOf(timeline.subject, 7), callee };
  // Between instructions the variables mean nothing, so the answer is in registers and memory.
  const isWhole = course !== undefined && (place.kind === 'register' || place.kind === 'memory');
  const inputs = isWhole ? instructionInputs(timeline, write) : inputsOf(timeline, write);
  const where = `${callee ? `in ${callee.name} ` : ''}at ${placeName(point)}`;
  const wrote =
    effect.kind === 'memory'
      ? scalarLines(`mem[${hex(effect.access.address)}]`, `0x${accessDigits(effect.access)}`, setting)
      : effectLines(effect, setting);
  const lines = [
    ...wrap(
      [
        [placeLabel(place), 'heading'],
        ` was last ${place.lane ? 'changed' : 'written'} ${where}, step ${when}`,
      ],
      columns,
    ),
    ...(isWhole ? [turnLine(timeline.subject, time, false)] : []),
    ...listing(point.site.source, ...rowsOf(point), columns),
    ...labelled('wrote', wrote),
    ...inputLines(inputs, setting),
  ];
  return { lines, leads: leadsOf(timeline, time, write, inputs, isWhole) };
}

/** The latest `set` between two instructions that changed the place, from `first` up to `last`. */
function editBetween({ course }: Session, place: Place, first: number, last: number): string | undefined {
  const edits = [...course!.history.stateEdits]
    .filter(([time]) => time >= first && time <= last)
    .sort(([a], [b]) => b - a);
  for (const [time, list] of edits) {
    const edit = list.findLast(({ before, after }) =>
      place.kind === 'register'
        ? place.register.get(before) !== place.register.get(after)
        : place.kind === 'memory' &&
          before.memory.read(place.address, place.size) !== after.memory.read(place.address, place.size),
    );
    if (edit) return `You wrote ${place.name} before instruction ${time}, with set ${edit.text}.`;
  }
  return undefined;
}

function inEarlierInstruction(session: Session, lead: Lead): Answer {
  const { place, from } = lead;
  const course = session.course!;
  const watch = new Breakpoints();
  watch.add({ trigger: { kind: 'watch', place, on: 'write' }, description: '' });
  const { time, hits, interrupted } = course.backward({ time: from.time, index: 0 }, watch);
  if (interrupted)
    return { lines: session.say(`Interrupted. No instruction from number ${time} on wrote ${place.name}.`) };
  const edited = editBetween(session, place, hits.length > 0 ? time + 1 : 0, from.time);
  if (edited || hits.length === 0) return { lines: session.say(edited ?? neverWritten(session, lead)) };
  const timeline = course.timelineAt(time);
  if (hits.every(({ index }) => Number.isFinite(index)))
    return explained(session, timeline, time, place, lastWrite(timeline, place, Infinity)!);
  return {
    lines: [
      ...session.say(`${place.name} was last changed by the system, as it answered this instruction:`),
      turnLine(timeline.subject, time, false),
    ],
  };
}

function answer(session: Session, lead: Lead): Answer {
  const { course, subject, moment } = session;
  const { place, from, frameId } = lead;
  const timeline = from.time === session.time ? session.timeline : course!.timelineAt(from.time);
  const write = lastWrite(timeline, place, from.index, frameId === undefined ? undefined : { id: frameId });
  if (write) return explained(session, timeline, from.time, place, write);
  if (place.name === 'pc' && moment.state.pc !== subject.start.pc)
    return { lines: session.say('No statement wrote pc: it advances by 4 unless a branch is taken.') };
  if (!course || place.kind === 'local') return { lines: session.say(neverWritten(session, lead)) };
  if (place.name !== 'pc' || from.time === 0) return inEarlierInstruction(session, lead);
  return {
    lines: [
      ...session.say('The instruction before this one was:'),
      turnLine(course.subjectAt(from.time - 1), from.time - 1, false),
    ],
  };
}

function leadFor({ subject, moment, frame, time }: Session, text: string): Lead {
  const asked = parsePlace(subject, text, moment, frame);
  const from: Position = { time, index: moment.ending ? Infinity : moment.index };
  // A register is written whole, whatever its lanes held.
  return {
    place: asked.kind === 'register' ? { ...asked, lane: undefined } : asked,
    from,
    frameId: frame?.id,
  };
}

function why(session: Session, argument: string): Line[] {
  const [, digits = '', text] = /^(?:\/(\S*)\s*)?(.*)$/.exec(argument)!;
  const isRaised = (session.moment.ending?.outcome ?? 'ok') !== 'ok';
  const isVariable = session.frame && variablesOf(session.frame).some(({ name }) => name === text);
  if (
    (/^(exception|fault)$/.test(text) && (isRaised || !isVariable)) ||
    (text === '' && isRaised && !session.leads)
  )
    return whyRaised(session);
  if (text !== '') session.leads = [leadFor(session, text)];
  if (!session.leads)
    throw refusal('this command needs a place', 'for example why z0, why addr or why 0x1000');
  if (session.leads.length === 0) return session.say('There is nothing further back to follow.');
  const lines: Line[] = [];
  for (let left = countOf(digits); left > 0 && session.leads.length > 0; left--) {
    const [lead, ...others] = session.leads as Lead[];
    const { lines: answered, leads = [] } = answer(session, lead);
    session.leads = [...leads, ...others];
    lines.push(...(lines.length > 0 ? [[]] : []), ...answered);
  }
  const [next] = session.leads;
  return next && session.course
    ? [...lines, [[`why, with no place, goes on to ${placeLabel(next.place)}.`, 'faint']]]
    : lines;
}

export const WHY: Command = {
  names: ['why', 'wh'],
  usage: '[/N] [PLACE]',
  summary: 'name what last wrote it, and what that read',
  more: 'A PLACE is a variable, a register or an address: why addr, why z0, why 0x1003. With no place it goes on to where the value came from, and why/5 x3 gives five such answers. why exception explains the latest exception. goto takes you to a step that it names.',
  repeats: 'bare',
  run: why,
};
