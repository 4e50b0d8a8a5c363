/** Takes a line as the user typed it, and gives what to show. It knows nothing of terminals. */
import { closestName } from '../parser/closest-name.js';
import { AslError, excerpt } from '../parser/diagnostic.js';
import { locate } from '../parser/source.js';
import { registersOf } from '../runtime/registers.js';
import { refusal, type Command } from './commands/command.js';
import { EXAMINING } from './commands/examining.js';
import { INFO_TOPICS, LOOKING } from './commands/looking.js';
import { MOVING } from './commands/moving.js';
import { PRINTING } from './commands/printing.js';
import { SET } from './commands/setting.js';
import { STOPPING } from './commands/stopping.js';
import { STRIDING } from './commands/striding.js';
import { TYPES } from './commands/types.js';
import { WHY } from './commands/why.js';
import type { Course } from './course/course.js';
import { variablesOf } from './engine/moment.js';
import { wordsIn } from './engine/places.js';
import type { Subject } from './engine/subject.js';
import { Session } from './session.js';
import { forecastLines, type Expectation } from './view/expectation.js';
import { openingLines } from './view/summary.js';
import { wrap, type Line } from './view/text.js';

const HELP: Command = {
  names: ['help', 'h', '?'],
  usage: '[COMMAND]',
  summary: 'this list, or more on one command',
  run: help,
};
const QUIT: Command = { names: ['quit', 'q', 'exit'], summary: 'leave', run: () => [] };

const GROUPS: [string, Command[]][] = [
  ['Moving (Enter repeats)', [...MOVING, ...STRIDING]],
  ['Stopping', STOPPING],
  ['Looking', [...PRINTING, ...EXAMINING, ...TYPES, ...LOOKING]],
  ['More', [WHY, SET, HELP, QUIT]],
];
const COMMANDS = GROUPS.flatMap(([, commands]) => commands);
const NAMES = COMMANDS.map(({ names }) => names[0]);
const USAGE_WIDTH = 26;

function findCommand(word: string): Command {
  const exact = COMMANDS.find(({ names }) => names.includes(word));
  const begun = COMMANDS.filter(({ names }) => names[0].startsWith(word));
  // A beginning that fits `stepi` only because it fits `step` means the shorter.
  if (exact || (begun.length > 0 && begun.every(({ names }) => names[0].startsWith(begun[0].names[0]))))
    return exact ?? begun[0];
  if (begun.length > 1) throw refusal(`'${word}' could be ${begun.map(({ names }) => names[0]).join(', ')}`);
  const lacksOneLetter = (name: string): boolean =>
    [...name].some((_, i) => name.slice(0, i) + name.slice(i + 1) === word);
  const closest = closestName(word, NAMES) ?? NAMES.find(lacksOneLetter);
  throw refusal(
    `there is no command '${word}'`,
    closest ? `a similar name is '${closest}'` : 'help lists the commands, and print evaluates an expression',
  );
}

function help({ columns }: Session, argument: string): Line[] {
  if (argument !== '') {
    const { names, usage = '', summary, more } = findCommand(argument);
    const others = names.length > 1 ? `  (also ${names.slice(1).join(', ')})` : '';
    const text = `  ${summary[0].toUpperCase()}${summary.slice(1)}. ${more ?? ''}`;
    return [
      [
        [`${names[0]} ${usage}`.trim(), 'heading'],
        [others, 'faint'],
      ],
      ...wrap([text], columns),
    ];
  }
  const entry = ({ names, usage = '', summary }: Command): Line[] => {
    const short = names.slice(1).find((name) => name.length <= 3);
    const spelling = `  ${names[0]}${short ? `, ${short}` : ''} ${usage.replace(' [if COND]', ' [if]')}`;
    return wrap([`${spelling.padEnd(USAGE_WIDTH + 2)} `, summary], columns, USAGE_WIDTH + 3);
  };
  return GROUPS.flatMap(([title, commands]) => [[[title, 'heading']] as Line, ...commands.flatMap(entry)]);
}

function errorLines(error: unknown, columns: number): Line[] {
  if (!(error instanceof AslError)) return wrap([[`internal error: ${String(error)}`, 'error']], columns);
  const { site, advice, missing } = error.details;
  const typed = site?.source.file === '<expression>' ? locate(site) : undefined;
  const caret = typed && `${' '.repeat(typed.column - 1)}${'^'.repeat(Math.max(1, site!.end - site!.start))}`;
  const place = typed ? [`  ${typed.text}`, `  ${caret}`] : site ? excerpt(site) : [];
  // A slip in a typed name is likelier than a gap in the spec.
  const hint =
    typed && missing
      ? (/a similar name is .*/.exec(advice ?? '')?.[0] ?? 'locals shows the variables in scope')
      : advice;
  return [
    ...wrap([['error: ', 'error'], error.message], columns),
    ...place.map((text) => [text]),
    ...(hint ? wrap([`  help: ${hint}`], columns, 8) : []),
  ];
}

export class Debugger {
  readonly session: Session;
  hasQuit = false;
  private repeated = '';

  constructor(subject: Subject | Course, expectation?: Expectation) {
    this.session = new Session(subject, expectation);
  }

  opening(): Line[] {
    const { subject, columns, expectation, course } = this.session;
    if (course) return this.session.stopLines();
    return [
      ...openingLines(subject, columns),
      ...forecastLines(subject, expectation ?? [], this.session.setting()),
      [],
      ...this.session.stopLines(),
    ];
  }

  /** Whatever goes wrong is shown, and the session goes on. */
  execute(typed: string): Line[] {
    const line = typed.replace(/\s/g, ' ').trim() || this.repeated;
    if (line === '' || line.startsWith('#')) return [];
    const [, word, argument] = /^([a-z-]+(?![a-z_A-Z-])|\S+)\s*(.*)$/.exec(line)!;
    this.repeated = '';
    try {
      const command = findCommand(/^\d/.test(argument) && line[word.length] !== ' ' ? line : word);
      if (argument !== '' && !command.usage) throw refusal(`${command.names[0]} takes no argument`);
      const lines = command.run(this.session, argument);
      if (command.repeats)
        this.repeated = command.repeats === 'same' ? line : word + (/^\/\S*/.exec(argument) ?? '');
      this.hasQuit ||= command === QUIT;
      return lines;
    } catch (error) {
      return errorLines(error, this.session.columns);
    }
  }

  /** The words that could finish the line, and the part of it that they replace. */
  complete(line: string): [string[], string] {
    const isFirst = /^\s*\S*$/.test(line);
    const stem = (isFirst ? /\S*$/ : /\w*$/).exec(line)![0];
    const words = isFirst ? NAMES : this.wordsAfter(line.trim().split(/[\s/]/)[0], stem);
    return [[...new Set(words)].filter((word) => word.startsWith(stem)).sort(), stem];
  }

  private wordsAfter(command: string, stem: string): string[] {
    const { subject, frame } = this.session;
    if (HELP.names.includes(command)) return NAMES;
    if (command === 'info' || command === 'i') return INFO_TOPICS;
    const { library } = subject.interpreter;
    const variables = frame ? variablesOf(frame).map(({ name }) => name) : [];
    const nearby = [...variables, ...[...wordsIn(subject, frame)].filter((word) => library.has(word))];
    const registers =
      stem === ''
        ? []
        : registersOf(subject.start.isa)
            .map(({ name }) => name)
            .filter((name) => !name.includes('['));
    // A release has thousands of names, so those are offered only when nothing nearer fits.
    const near = [
      ...nearby,
      ...registers,
      ...(stem === '' ? [] : subject.symbols.all.map(({ name }) => name)),
    ];
    return near.some((word) => word.startsWith(stem))
      ? near
      : library.layers.flatMap((layer) => [...layer.names()]);
  }
}
