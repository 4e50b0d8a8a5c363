/** `why exception`. */
import { Breakpoints } from '../engine/breakpoints.js';
import { decisionIn } from '../engine/raising.js';
import { inputsOf } from '../engine/why.js';
import type { Session } from '../session.js';
import { turnLine } from '../view/code.js';
import { accessLines } from '../view/effects.js';
import { inputLines, labelled } from '../view/inputs.js';
import { blockName, listing, placeName, rowsOf } from '../view/listing.js';
import { endingText, syndromeOf } from '../view/summary.js';
import { wrap, type Line } from '../view/text.js';
import { refusal } from './command.js';

/** A walk of two stages has more, and the last are the ones that failed. */
const LOADS_SHOWN = 8;

function timeOfLatest(session: Session): number {
  const { course, moment, time } = session;
  if (moment.ending && moment.ending.outcome !== 'ok') return time;
  const caught = new Breakpoints();
  caught.add({ trigger: { kind: 'exception' }, description: '' });
  const landing = course?.backward({ time, index: 0 }, caught);
  if (!landing?.hits.length)
    throw refusal(landing?.interrupted ? 'interrupted' : 'there has been no exception so far');
  return landing.time;
}

export function whyRaised(session: Session): Line[] {
  const { course, columns } = session;
  const time = timeOfLatest(session);
  const timeline = time === session.time ? session.timeline : course!.timelineAt(time);
  const { subject } = timeline;
  const { end, decision } = decisionIn(timeline);
  const heading = [
    ...(course ? [turnLine(subject, time, false)] : []),
    ...wrap([[endingText(subject, end), 'warning']], columns),
    ...(time === session.time ? [] : syndromeOf(end.ending!, columns)),
  ];
  if (!decision) return heading;
  const { stack, test, loads } = decision;
  const [{ id, callee, statement }, ...callers] = stack;
  const { source } = statement.point.site;
  const setting = { ...session.settingOf(subject, 7), callee };
  const step = `${course ? `${time}:` : ''}${statement.index}`;
  const shown = test && test !== statement ? [test, statement] : [statement];
  const { values } = inputsOf(timeline, { statement: shown[0], frameId: id });
  return [
    ...heading,
    ...session.say(
      `It was decided in ${blockName(subject, source, callee)} at ${placeName(statement.point)}, step ${step}`,
    ),
    ...shown.flatMap(({ point }) => listing(source, ...rowsOf(point), columns)),
    ...inputLines({ values, loads: [] }, setting),
    ...labelled(
      'after',
      loads.slice(-LOADS_SHOWN).flatMap((load) => accessLines([load], setting)),
    ),
    ...labelled(
      'from',
      callers.map(({ callee, statement: { point } }) => [
        `${blockName(subject, point.site.source, callee)} at ${placeName(point)}`,
      ]),
    ),
  ];
}
