/** The commands that show variables, registers, frames and text. */
import { unknownKey } from '../../cases/state-json.js';
import { registersOf } from '../../runtime/registers.js';
import { stackOf, variablesOf, type Activation } from '../engine/moment.js';
import { registerNamed } from '../engine/names.js';
import type { Session } from '../session.js';
import { turnLine } from '../view/code.js';
import { blockName, linesOf, placeName, rowAt, rowsOf } from '../view/listing.js';
import { wrap, type Line } from '../view/text.js';
import { registerLines, valueText, variableLines } from '../view/values.js';
import { countOf, refusal, type Command } from './command.js';
import { findFunction, findLine } from './locations.js';
import { listDisplays } from './printing.js';
import { listBreakpoints } from './stopping.js';

const LIST_ROWS = 16;
const FRAMES_SHOWN = 40;

function locals(session: Session, argumentsOnly = false): Line[] {
  const frame = session.needFrame();
  const lines = variablesOf(frame)
    .filter(({ storage }) => storage === 'argument' || !argumentsOnly)
    .flatMap(({ name, slot, type }) => variableLines(name, frame.values[slot], type, session.setting()));
  return lines.length > 0
    ? lines
    : session.say(`There are no ${argumentsOnly ? 'arguments' : 'variables'} here.`);
}

function registers(session: Session, argument: string): Line[] {
  const { state } = session.moment;
  const names = argument.split(/[\s,]+/).filter(Boolean);
  const existing = registersOf(state.isa).filter((register) => register.width(state) > 0);
  if (names.length > 0) {
    const chosen = names.flatMap((name) => {
      const view = registerNamed(name, state);
      if (!view && name !== 'all') throw unknownKey(name);
      return view ? [view.register] : existing;
    });
    return chosen.flatMap((register) =>
      registerLines(register, register.get(state), session.setting(0, Infinity)),
    );
  }
  const used = existing.filter((register) => register.name === 'pc' || register.get(state) !== 0n);
  return [
    [state.isa === 'a64' ? `vl = ${state.vl}, svl = ${state.svl}` : `isa = ${state.isa}`],
    ...used.flatMap((register) => registerLines(register, register.get(state), session.setting())),
    [['The other registers are zero.', 'faint']],
  ];
}

function frameLine(session: Session, frame: Activation, number: number): Line[] {
  const { callee, current, values } = frame;
  const shorten = (text: string): string => (text.length > 20 ? '...' : text);
  const args = callee?.declaration.args.map(
    ({ name }, i) => `${name}=${shorten(valueText(values[i], callee.args[i].type))}`,
  );
  const name = blockName(session.subject, current!.point.site.source, callee);
  const mark = frame.id === session.frame?.id ? '=>' : '  ';
  return wrap(
    [
      `${mark} #${number}  `,
      [name, 'heading'],
      args ? `(${args.join(', ')})` : '',
      [` at ${placeName(current!.point)}`, 'faint'],
    ],
    session.columns,
    9,
  );
}

function backtrace(session: Session, argument: string): Line[] {
  session.needFrame();
  const stack = stackOf(session.moment.top);
  const count = argument === '' ? FRAMES_SHOWN : countOf(argument);
  const lines = stack.slice(0, count).flatMap((frame, i) => frameLine(session, frame, i));
  const more: Line[] =
    stack.length > count ? [[[`... backtrace ${stack.length} shows them all`, 'faint']]] : [];
  return [...lines, ...more, ...(session.course ? [turnLine(session.subject, session.time, false)] : [])];
}

function select(session: Session, choose: (current: number) => number): Line[] {
  const stack = stackOf(session.moment.top);
  const current = stack.findIndex(({ id }) => id === session.needFrame().id);
  const wanted = choose(current);
  const number = Math.max(0, Math.min(stack.length - 1, wanted));
  if (number === current && wanted !== current)
    throw refusal(`this is the ${wanted < 0 ? 'innermost' : 'outermost'} frame`);
  session.frame = stack[number];
  session.listed = undefined;
  return session.frameLines();
}

function rangeToList(session: Session, argument: string): NonNullable<Session['listed']> {
  const { listed } = session;
  const around = (row: number): { first: number; last: number } => {
    const first = Math.max(0, row - LIST_ROWS / 2);
    return { first, last: first + LIST_ROWS - 1 };
  };
  if (listed && argument === '') return { ...listed, first: listed.last + 1, last: listed.last + LIST_ROWS };
  if (listed && argument === '-')
    return { ...listed, first: listed.first - LIST_ROWS, last: listed.first - 1 };
  if (['', '-', '.'].includes(argument)) {
    const { point } = session.needFrame().current!;
    const [page] = session.subject.sources;
    if (session.course && session.moment.index === 0 && page) return { source: page, ...around(0) };
    return { source: point.site.source, ...around(rowsOf(point)[0]) };
  }
  const [, from, to] = /^(.*?)(?:\s*,\s*(\d+))?$/.exec(argument)!;
  const found = findLine(session, from);
  if (found && to === undefined) return { source: found.source, ...around(found.row) };
  if (found) {
    const last = linesOf(found.source).findLastIndex(({ line }) => line <= Number(to));
    return { source: found.source, first: found.row, last };
  }
  const { source, declaration } = findFunction(session.subject, argument);
  return { source, first: rowAt(source, declaration.start), last: rowAt(source, declaration.end - 1) };
}

function list(session: Session, argument: string): Line[] {
  let range = rangeToList(session, argument);
  const { sources } = session.subject;
  const following = sources.includes(range.source) ? sources[sources.indexOf(range.source) + 1] : undefined;
  if (following && range.first >= linesOf(range.source).length)
    range = { source: following, first: 0, last: LIST_ROWS - 1 };
  const lines = range.last < 0 ? [] : session.listing(range.source, range.first, range.last);
  if (lines.length === 0) return session.say('There is no more; list . shows the current line again.');
  session.listed = range;
  return lines;
}

const TOPICS = new Map<string, Command['run']>([
  ['breakpoints', listBreakpoints],
  ['watchpoints', listBreakpoints],
  ['locals', (session) => locals(session)],
  ['args', (session) => locals(session, true)],
  ['registers', registers],
  ['display', listDisplays],
  ['stack', backtrace],
  ['frame', (session) => session.frameLines()],
]);

export const INFO_TOPICS = [...TOPICS.keys()];

function info(session: Session, argument: string): Line[] {
  const [, word, rest] = /^(\S*)\s*(.*)$/.exec(argument)!;
  const topic = word && INFO_TOPICS.find((name) => name.startsWith(word === 'regs' ? 'reg' : word));
  if (!topic)
    throw refusal(
      word ? `there is no info on '${word}'` : 'info needs a topic',
      `the topics are ${INFO_TOPICS.join(', ')}`,
    );
  return TOPICS.get(topic)!(session, rest);
}

export const LOOKING: Command[] = [
  { names: ['locals'], summary: "show this frame's variables", run: (session) => locals(session) },
  {
    names: ['regs', 'registers'],
    usage: '[NAME...|all]',
    summary: 'show the registers that are not zero, or those named',
    run: registers,
  },
  {
    names: ['backtrace', 'bt', 'where'],
    usage: '[N]',
    summary: 'show the calls in progress',
    run: backtrace,
  },
  {
    names: ['up'],
    usage: '[N]',
    summary: 'look at the caller',
    repeats: 'same',
    run: (session, argument) => select(session, (current) => current + countOf(argument)),
  },
  {
    names: ['down'],
    usage: '[N]',
    summary: 'look at the callee',
    repeats: 'same',
    run: (session, argument) => select(session, (current) => current - countOf(argument)),
  },
  {
    names: ['frame', 'f'],
    usage: '[N]',
    summary: 'look at frame N, or show this one again',
    run: (session, argument) =>
      select(session, (current) => (argument === '' ? current : argument === '0' ? 0 : countOf(argument))),
  },
  {
    names: ['list', 'l'],
    usage: '[LOCATION]',
    summary: 'show more pseudocode, or a function',
    more: 'list FIRST,LAST shows a range, list - the lines before, and list . the current line again.',
    repeats: 'bare',
    run: list,
  },
  {
    names: ['info', 'i'],
    usage: 'TOPIC',
    summary: 'breakpoints, locals, args, registers or display',
    run: info,
  },
];
