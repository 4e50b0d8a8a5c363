/** Where a breakpoint can be: a line or a function of ASL, an address, a symbol, an encoding or an exception. */
import { closestName } from '../../parser/closest-name.js';
import type { Entry } from '../../typing/layer.js';
import { partDefinitions } from '../../machine/layers.js';
import type { Statement } from '../../parser/ast.js';
import type { Source } from '../../parser/source.js';
import { originOfLine } from '../../parser/source.js';
import { walk } from '../../parser/walk.js';
import type { Trigger } from '../engine/breakpoints.js';
import { addressOf } from '../engine/places.js';
import type { Subject } from '../engine/subject.js';
import type { Session } from '../session.js';
import { addressText } from '../view/code.js';
import { fileName, linesOf, rowAt } from '../view/listing.js';
import { refusal } from './command.js';

const KINDS = ['undefined', 'trap', 'fault', 'syscall'] as const;
const STATEMENTS =
  /^(declare|assign|perform|return|assert|if|case|for|while|repeat|throw|try|print|signal|pass|unreachable)$/;

/** Where execution can stop, in order. */
function stopsIn({ machine: { parser } }: Subject, source: Source, onPage: boolean): number[] {
  const starts: number[] = [];
  walk(onPage ? parser.statements(source) : parser.declarations(source), (node) => {
    if (!STATEMENTS.test(node.kind)) return;
    const statement = node as Statement;
    starts.push(statement.start);
    if (statement.kind === 'if') starts.push(...statement.branches.slice(1).map(({ start }) => start));
    if (statement.kind === 'repeat') starts.push(statement.test.start);
  });
  return starts.sort((a, b) => a - b);
}

/** The text of each page that the run may come to. */
function pageSources({ turn, instruction, sources, machine: { spec } }: Subject): Source[] {
  const others = turn
    ? spec.pages.flatMap(({ encodings, operation }) => [
        ...encodings.flatMap(({ decode }) => decode),
        ...operation,
      ])
    : [];
  return [...new Set([...(instruction ? sources : []), ...others])];
}

function allSources(subject: Subject): Source[] {
  const { sources, machine, interpreter } = subject;
  const included = interpreter.library.layers
    .filter(({ traits }) => traits.name === 'included file')
    .flatMap((layer) => layer.definitions()[0]?.() ?? []);
  const project = [...machine.platform.parts, { folder: 'helpers' }, { folder: 'stdlib' }].flatMap(
    partDefinitions,
  );
  return [
    ...(subject.isProgram ? sources : pageSources(subject)),
    ...[...included, ...machine.spec.shared.flat(), ...project].map(({ source }) => source),
  ];
}

function lastLineOf(source: Source): number {
  return originOfLine(source, source.text.trimEnd().split('\n').length - 1).line;
}

/** The text that has a line of a file, or else the next that follows it. A bare number is in the current file. */
export function findLine(session: Session, text: string): { source: Source; row: number } | undefined {
  const [, file, digits] = /^(?:(.+):)?(\d+)$/.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const line = Number(digits);
  const { subject } = session;
  const isAboveText = session.course && session.level === 'instruction' && session.moment.index === 0;
  const here =
    file ?? ((isAboveText && subject.sources[0]) || session.needFrame().current!.point.site.source).file;
  const inFile = (path: string | undefined): Source[] =>
    allSources(session.subject).filter((source) => source.file === path || source.file.endsWith(`/${path}`));
  const sources = inFile(here);
  if (sources.length === 0) throw refusal(`no pseudocode here is from a file '${here}'`);
  const holds = (source: Source): boolean =>
    originOfLine(source, 0).line <= line && line <= lastLineOf(source);
  const source =
    sources.find(holds) ?? (file === undefined ? session.subject.sources.find(holds) : undefined);
  if (source)
    return {
      source,
      row: Math.max(
        0,
        linesOf(source).findIndex((each) => each.line >= line),
      ),
    };
  const ranges = sources.map((each) => `${originOfLine(each, 0).line}-${lastLineOf(each)}`);
  throw refusal(
    `line ${line} of ${fileName(sources[0])} is not in the pseudocode that can run`,
    ranges.length <= 4 ? `that is on lines ${ranges.join(', ')}` : undefined,
  );
}

function functionName(text: string): string {
  return text.replace(/(\[\]|\(\))$/, '').replace('.', '_');
}

export function findFunction({ interpreter: { library } }: Subject, text: string): Entry {
  const name = functionName(text);
  const entry = library.layers
    .flatMap((layer) => layer.find(name))
    .find(({ declaration }) => declaration.kind === 'function');
  if (entry) return entry;
  const closest = closestName(
    name,
    library.layers.flatMap((layer) => [...layer.names()]),
  );
  throw refusal(
    `'${text}' is neither a line number nor a function`,
    closest && `a similar name is '${closest}'`,
  );
}

interface Location {
  readonly trigger: Trigger;
  readonly description: string;
}

export function exceptionsNamed(text: string): Location {
  const only = /^(0x[\da-f]{1,2}|\d\d?)$/i.test(text) ? Number(text) : KINDS.find((kind) => kind === text);
  if (text !== '' && only === undefined)
    throw refusal(
      `'${text}' is not a kind of exception`,
      `give one of ${KINDS.join(', ')}, or a value of ESR's EC such as 0x25`,
    );
  return { trigger: { kind: 'exception', only }, description: `exception ${text}`.trim() };
}

function encodingsNamed({ machine, start }: Subject, text: string): Location | undefined {
  const specs = start.isa === 'a64' ? [machine.spec] : [machine.spec.for('a32'), machine.spec.for('t32')];
  const names = new Set(specs.flatMap((spec) => spec.encodingNames(text)));
  const description = names.size === 1 ? [...names][0] : `${text} (${names.size} encodings)`;
  return names.size > 0 ? { trigger: { kind: 'encoding', names }, description } : undefined;
}

function atAddress({ subject, moment, frame }: Session, text: string): Location {
  const { symbols, start } = subject;
  const given = symbols.find(text)?.address ?? addressOf(subject, text, moment, frame);
  // In AArch32, bit 0 of a pointer to code chooses the instruction set.
  const address = start.isa === 'a64' ? given : given & ~1n;
  return { trigger: { kind: 'address', address }, description: addressText(address, symbols) };
}

/** A bare name is first a symbol, then a function of ASL, and then an encoding or a mnemonic. */
function inCourse(session: Session, text: string): Location | undefined {
  const { subject } = session;
  const forced = /^encoding\s+(.+)$/.exec(text)?.[1];
  const isAddress = /^(\*|0x)/.test(text) || subject.symbols.find(text.split('+')[0].trim()) !== undefined;
  if (!session.course && (isAddress || forced))
    throw refusal(
      'that is for a run of several instructions',
      'here, give a line or a function of the pseudocode',
    );
  if (!session.course) return undefined;
  if (isAddress) return atAddress(session, text.replace(/^\*\s*/, ''));
  if (!forced && subject.interpreter.library.has(functionName(text))) return undefined;
  const encodings = encodingsNamed(subject, forced ?? text);
  if (encodings) return encodings;
  const names = [
    ...subject.symbols.all.map(({ name }) => name),
    ...subject.interpreter.library.layers.flatMap((layer) => [...layer.names()]),
  ];
  const closest = closestName(text, names);
  throw refusal(
    `'${text}' is not a line, a symbol, a function of the pseudocode or an encoding`,
    closest
      ? `a similar name is '${closest}'`
      : "a shared library's symbols are known once it is loaded, as it is by main",
  );
}

export function parseLocation(session: Session, text: string): Location {
  const kind = /^exception(?:\s+(.*))?$/.exec(text);
  if (kind) return exceptionsNamed(kind[1] ?? '');
  const found = findLine(session, text);
  if (!found) {
    const location = inCourse(session, text);
    if (location) return location;
    const { name } = findFunction(session.subject, text).declaration;
    return { trigger: { kind: 'call', name }, description: name };
  }
  const { source, row } = found;
  const lines = linesOf(source);
  const onPage = pageSources(session.subject).includes(source);
  const start = stopsIn(session.subject, source, onPage).find((offset) => offset >= lines[row].start);
  if (start === undefined)
    throw refusal(`no statement begins on line ${lines[row].line}, or after it in its block`);
  return {
    trigger: { kind: 'line', source, start, onPage },
    description: `${fileName(source)}:${lines[rowAt(source, start)].line}`,
  };
}
