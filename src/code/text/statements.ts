/** Assembly text as statements, each with its place in the text. */
import { plainPunctuation } from '../../host/text.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Site, Source } from '../../parser/source.js';

export interface Statement {
  /** With their colons. */
  readonly labels: string;
  /** The instruction or the directive. It may be empty. */
  readonly body: string;
  readonly site: Site;
}

export const STRING = /"(?:[^"\\\n\r]|\\[^\n\r])*"/;
const PIECE = new RegExp(
  `${STRING.source}|'(?:[^'\\\\\\n\\r]|\\\\.)'|//.*|/\\*[^]*?(?:\\*/|$)|[;\\n\\r]|[^"'/;\\n\\r]+|[^]`,
  'g',
);
const LABELS = /^(?:(?:[\w.$]|\\@)+\s*:\s*)*/;
const PREPROCESSOR = /^#\s*(include\s*["<]|define\s+\w|if(n?def)\s+\w+\s*$)/;
const APPLE = /^\s*\.(build_version|subsections_via_symbols|section\s+__TEXT)\b|\w@(GOT)?PAGE\b/m;
const CHARACTER_ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', 0: '\0' };

export function textSource(file: string, text: string): Source {
  return { file, text: plainPunctuation(text), dialect: 'asl1' };
}

/** For a fault in what looks like a comment after a semicolon, as other assemblers have. */
export function commentAdvice({ source: { text }, start, end }: Site): string | undefined {
  const isComment =
    /;\s*$/.test(text.slice(Math.max(0, start - 8), start)) &&
    /^(=|[a-z]+( [a-z]{3,})+$)/i.test(text.slice(start, end));
  return isComment ? 'a semicolon separates instructions; begin a comment with //' : undefined;
}

export function refuse(site: Site, message: string, advice?: string): never {
  throw new AslError('input', message, { site, advice: commentAdvice(site) ?? advice });
}

export const wordOf = ({ body }: Statement): string => /^[^\s,]*/.exec(body)![0].toLowerCase();

/** The ELF spelling of what a compiler for Apple's systems writes. */
function fromApple(body: string): string {
  const [, name, size, alignment = '0'] =
    /^\.(?:zerofill \w+, ?\w+,|comm) ?([\w.$]+), ?(\d+)(?:, ?(\d+))?/.exec(body) ?? [];
  if (name) return `.comm ${name}, ${size}, ${2 ** Number(alignment)}`;
  if (/^\.section __/.test(body))
    return /__text\b/.test(body) ? '.text' : /__DWARF|__LD\b/.test(body) ? '.section .debug' : '.data';
  const modifiers: Record<string, string> = {
    PAGE: '',
    PAGEOFF: ':lo12:',
    GOTPAGE: ':got:',
    GOTPAGEOFF: ':got_lo12:',
  };
  return body.includes('"')
    ? body
    : body.replace(/([\w.$]+)@((?:GOT)?PAGE(?:OFF)?)\b/g, (_, symbol, kind) => modifiers[kind] + symbol);
}

/** Compiler Explorer shows C++ labels as `square(int):`. Each becomes its plain name, padded so that columns stay. */
function withPlainLabels(text: string): string {
  const labels = [
    ...text.matchAll(/^"?([A-Za-z_][^\n"(]{0,200}\([^\n"]{0,400}\)(?: const)?)"?:[ \t]*(?:\/\/.*)?$/gm),
  ].slice(0, 100);
  const taken = new Set<string>();
  return labels.reduce((result, [, label], i) => {
    const bare = /(\w+)(?:<.*>)?\(/.exec(label)?.[1] ?? 'f';
    const name = taken.has(bare) ? `${bare}${i}` : bare;
    taken.add(name);
    return result
      .replaceAll(`"${label}"`, name.padEnd(label.length + 2))
      .replaceAll(label, name.padEnd(label.length));
  }, text);
}

/** Statements end at a semicolon or a line's end. Comments are gone, and character constants are numbers. */
export function splitStatements(source: Source): Statement[] {
  const text = withPlainLabels(source.text);
  const isApple = APPLE.test(text);
  const statements: Statement[] = [];
  let [current, start, end] = ['', 0, 0];
  const finish = (): void => {
    const labels = LABELS.exec(current)![0];
    const body = current.slice(labels.length).trim();
    const site = {
      source,
      start: body ? start + /^(?:[\w.$]+\s*:\s*)*/.exec(text.slice(start, end))![0].length : start,
      end,
    };
    if (current) statements.push({ labels: labels.trim(), body: isApple ? fromApple(body) : body, site });
    current = '';
  };
  const pieces = new RegExp(PIECE);
  for (let match; (match = pieces.exec(text));) {
    const { 0: piece, index } = match;
    if ((piece === ';' && isApple) || (current === '' && piece.trimStart().startsWith('#'))) {
      const [line] = text.slice(index, index + 200).split('\n');
      if (PREPROCESSOR.test(line.trim()))
        refuse(
          { source, start: index, end: index + line.length },
          'this needs the C preprocessor',
          'run it through cpp first, or assemble it and give the object file',
        );
      const lineEnd = text.indexOf('\n', index);
      pieces.lastIndex = lineEnd < 0 ? text.length : lineEnd;
    } else if (/^[;\n\r]$/.test(piece)) finish();
    else if (/^\/[/*]/.test(piece) || piece.trim() === '') current &&= `${current} `;
    else {
      if (current === '') start = index + piece.length - piece.trimStart().length;
      end = index + piece.trimEnd().length;
      const character = /^'(\\?)(.)'$/.exec(piece);
      if (character)
        current += ((character[1] && CHARACTER_ESCAPES[character[2]]) || character[2]).charCodeAt(0);
      else
        current += piece.startsWith('"') ? piece : (current ? piece : piece.trimStart()).replace(/\s+/g, ' ');
    }
  }
  finish();
  return statements;
}
