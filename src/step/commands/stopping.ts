/** The commands that say where to stop. */
import { closestName } from '../../parser/closest-name.js';
import { siteOf, textOf } from '../../parser/source.js';
import type { Breakpoint, Trigger } from '../engine/breakpoints.js';
import { parsePlace, placeLabel, wordsIn } from '../engine/places.js';
import { Probe } from '../engine/probe.js';
import type { Session } from '../session.js';
import { placeName } from '../view/listing.js';
import { counted, type Line } from '../view/text.js';
import { countOf, needed, refusal, type Command } from './command.js';
import { exceptionsNamed, findFunction, parseLocation } from './locations.js';

const WATCHING = { write: 'Watchpoint', read: 'Read watchpoint', access: 'Access watchpoint' };

function describe({ number, trigger, description, condition, temporary, disabled }: Breakpoint): string {
  const kind =
    trigger.kind === 'watch' ? WATCHING[trigger.on] : temporary ? 'Temporary breakpoint' : 'Breakpoint';
  const place = `${trigger.kind === 'line' || trigger.kind === 'address' ? 'at' : 'on'} ${description}`;
  return `${kind} ${number} ${place}${condition ? ` if ${condition.text}` : ''}${disabled ? ' (disabled)' : ''}`;
}

/** Its scope is known only when it is hit, but a name that is in none of the text around can be refused now. */
function conditionOf(
  { subject, frame }: Session,
  trigger: Trigger,
  text: string | undefined,
): Probe | undefined {
  if (text === undefined) return undefined;
  const probe = new Probe(subject, needed(text.trim(), 'a condition', 'if e == 3'));
  const entry = trigger.kind === 'call' ? findFunction(subject, trigger.name) : undefined;
  const there = entry
    ? textOf(siteOf(entry.source, entry.declaration))
    : trigger.kind === 'line'
      ? trigger.source.text
      : '';
  const words = new Set([
    ...wordsIn(subject, undefined),
    ...wordsIn(subject, frame),
    ...(there.match(/\w+/g) ?? []),
  ]);
  const stranger = probe.freeNames(frame).find((name) => !words.has(name));
  if (stranger === undefined) return probe;
  const closest = closestName(stranger, words);
  throw refusal(
    `the name '${stranger}' is not defined`,
    closest ? `a similar name is '${closest}'` : 'list shows the text',
  );
}

type Where = (text: string) => { trigger: Trigger; description: string };

function add(session: Session, argument: string, where: Where, temporary = false): Line[] {
  const [, text, condition] = /^(.*?)(?:(?:^|\s+)if\b(.*))?$/.exec(argument)!;
  const place = where(text);
  const parts = { ...place, condition: conditionOf(session, place.trigger, condition), temporary };
  return session.say(describe(session.timeline.breakpoints.add(parts)));
}

function locationOrHere(session: Session): Where {
  return (text) => {
    if (text !== '') return parseLocation(session, text);
    if (session.course && session.moment.index === 0) return parseLocation(session, '*$pc');
    const { point } = session.needFrame().current!;
    const { source, start } = point.site;
    return {
      trigger: { kind: 'line', source, start, onPage: session.subject.sources.includes(source) },
      description: placeName(point),
    };
  };
}

/** All of them if no number is given. */
function numbered({ timeline }: Session, argument: string): Breakpoint[] {
  const { all } = timeline.breakpoints;
  if (argument === '') return all;
  return argument.split(/[\s,]+/).map((word) => {
    const breakpoint = all.find(({ number }) => String(number) === word);
    if (!breakpoint) throw refusal(`there is no breakpoint ${word}`, 'info breakpoints lists them');
    return breakpoint;
  });
}

function change(session: Session, argument: string, parts: Partial<Breakpoint>): Line[] {
  return numbered(session, argument).flatMap((breakpoint) =>
    session.say(describe(session.timeline.breakpoints.put({ ...breakpoint, ...parts }))),
  );
}

export function listBreakpoints(session: Session): Line[] {
  const { all } = session.timeline.breakpoints;
  const withIgnored = (breakpoint: Breakpoint): string => {
    const count = session.breakpoints.ignored.get(breakpoint.number);
    return `${describe(breakpoint)}${count ? ` (ignores its next ${counted(count, 'hit')})` : ''}`;
  };
  return (all.length > 0 ? all.map(withIgnored) : ['There are no breakpoints or watchpoints.']).flatMap(
    (text) => session.say(text),
  );
}

function watching(on: keyof typeof WATCHING): Command['run'] {
  return (session, argument) =>
    add(session, argument.replace(/^-l(ocation)?\s+/, ''), (text) => {
      const place = parsePlace(
        session.subject,
        needed(text, 'a place', 'watch z0'),
        session.moment,
        session.frame,
      );
      return { trigger: { kind: 'watch', place, on }, description: placeLabel(place) };
    });
}

function ignore(session: Session, argument: string): Line[] {
  const [, number, text] = /^(\d+)\s+(\S+)$/.exec(argument) ?? [];
  if (number === undefined)
    throw refusal("ignore takes a breakpoint's number and a count", 'for example ignore 1 10');
  const [breakpoint] = numbered(session, number);
  const count = text === '0' ? 0 : countOf(text);
  session.breakpoints.ignored.set(breakpoint.number, count);
  return session.say(`Will ignore the next ${counted(count, 'hit')} of breakpoint ${number}.`);
}

export const STOPPING: Command[] = [
  {
    names: ['break', 'b', 'br'],
    usage: '[LOCATION] [if COND]',
    summary: 'stop at a line or function of ASL, a symbol, *ADDRESS, an encoding or an exception',
    more: "For example break 92, break ubfm.xml:40, break main, break *0x400700, break fadd* and break exception fault. If a symbol has the name of a mnemonic, break encoding NAME means the mnemonic. On a function of ASL it stops at the first statement. On an accessor such as Mem or Z, or on a primitive, it stops in the caller before each access, and the condition sees the caller's variables and then the accessor's arguments: break Mem if e == 3.",
    run: (session, argument) => add(session, argument, locationOrHere(session)),
  },
  {
    names: ['tbreak', 'tb'],
    usage: '[LOCATION] [if COND]',
    summary: 'stop there once',
    run: (session, argument) => add(session, argument, locationOrHere(session), true),
  },
  {
    names: ['watch', 'wa'],
    usage: 'PLACE [if COND]',
    summary: 'stop after a variable changes, or a register or address is written',
    more: 'A PLACE is a variable, a register, or an address with an optional count of bytes: addr, z0, 0x1000, 0x1000 16, *base + 4. Going backwards, it stops before the write.',
    run: watching('write'),
  },
  {
    names: ['rwatch', 'rw'],
    usage: 'PLACE [if COND]',
    summary: 'stop after it is read',
    run: watching('read'),
  },
  {
    names: ['awatch', 'aw'],
    usage: 'PLACE [if COND]',
    summary: 'stop after it is read or written',
    run: watching('access'),
  },
  {
    names: ['catch'],
    usage: '[KIND] [if COND]',
    summary: 'stop at an exception, as break exception does',
    more: "A KIND is undefined, trap, fault, syscall, or a value of ESR's EC such as 0x25.",
    run: (session, argument) =>
      add(session, argument, (text) => exceptionsNamed(text.replace(/^exception\s*/, ''))),
  },
  {
    names: ['ignore'],
    usage: 'N COUNT',
    summary: "pass over a breakpoint's next hits, going forwards",
    run: ignore,
  },
  {
    names: ['condition'],
    usage: 'N [COND]',
    summary: "change or remove a breakpoint's condition",
    run(session, argument) {
      const [, number, text] = /^(\S*)(?:\s+(.+))?$/.exec(
        needed(argument, "a breakpoint's number", 'condition 1 e == 3'),
      )!;
      const [{ trigger }] = numbered(session, number);
      return change(session, number, { condition: conditionOf(session, trigger, text) });
    },
  },
  {
    names: ['delete', 'd'],
    usage: '[N...]',
    summary: 'remove breakpoints and watchpoints, or all of them',
    run(session, argument) {
      const chosen = numbered(session, argument);
      for (const breakpoint of chosen) session.timeline.breakpoints.remove(breakpoint);
      return session.say(`Deleted ${chosen.map(({ number }) => number).join(', ') || 'nothing'}.`);
    },
  },
  {
    names: ['disable', 'disa'],
    usage: '[N...]',
    summary: 'switch them off',
    run: (session, argument) => change(session, argument, { disabled: true }),
  },
  {
    names: ['enable'],
    usage: '[N...]',
    summary: 'switch them on',
    run: (session, argument) => change(session, argument, { disabled: false }),
  },
];
