/** `LINE`, `FILE:LINE` or the name of a function. */
import { closestName } from '../../parser/closest-name.js';
import type { Entry } from '../../typing/layer.js';
import { partDefinitions } from '../../machine/layers.js';
import type { Statement } from '../../parser/ast.js';
import type { Source } from '../../parser/source.js';
import { originOfLine } from '../../parser/source.js';
import { walk } from '../../parser/walk.js';
import type { Trigger } from '../engine/breakpoints.js';
import type { Subject } from '../engine/subject.js';
import type { Session } from '../session.js';
import { fileName, linesOf, rowAt } from '../view/listing.js';
import { refusal } from './command.js';

const STATEMENTS =
  /^(declare|assign|perform|return|assert|if|case|for|while|repeat|throw|try|print|signal|pass|unreachable)$/;

/** Where execution can stop, in order. */
function stopsIn({ machine: { parser }, instruction, sources }: Subject, source: Source): number[] {
  const starts: number[] = [];
  walk(
    instruction && sources.includes(source) ? parser.statements(source) : parser.declarations(source),
    (node) => {
      if (!STATEMENTS.test(node.kind)) return;
      const statement = node as Statement;
      starts.push(statement.start);
      if (statement.kind === 'if') starts.push(...statement.branches.slice(1).map(({ start }) => start));
      if (statement.kind === 'repeat') starts.push(statement.test.start);
    },
  );
  return starts.sort((a, b) => a - b);
}

function allSources({ sources, machine, interpreter }: Subject): Source[] {
  const included = interpreter.library.layers
    .filter(({ traits }) => traits.name === 'included file')
    .flatMap((layer) => layer.definitions()[0]?.() ?? []);
  const project = [...machine.platform.parts, { folder: 'helpers' }, { folder: 'stdlib' }].flatMap(
    partDefinitions,
  );
  return [
    ...sources,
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
  const here = session.needFrame().current!.point.site.source.file;
  const inFile = (path: string | undefined): Source[] =>
    allSources(session.subject).filter((source) => source.file === path || source.file.endsWith(`/${path}`));
  const sources = inFile(file ?? here);
  if (sources.length === 0) throw refusal(`no pseudocode here is from a file '${file}'`);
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

export function findFunction({ interpreter: { library } }: Subject, text: string): Entry {
  const name = text.replace(/(\[\]|\(\))$/, '').replace('.', '_');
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

export function parseLocation(session: Session, text: string): { trigger: Trigger; description: string } {
  const found = findLine(session, text);
  if (!found) {
    const { name } = findFunction(session.subject, text).declaration;
    return { trigger: { kind: 'call', name }, description: name };
  }
  const { source, row } = found;
  const lines = linesOf(source);
  const start = stopsIn(session.subject, source).find((offset) => offset >= lines[row].start);
  if (start === undefined)
    throw refusal(`no statement begins on line ${lines[row].line}, or after it in its block`);
  return {
    trigger: { kind: 'line', source, start },
    description: `${fileName(source)}:${lines[rowAt(source, start)].line}`,
  };
}
