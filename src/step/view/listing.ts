/** Pseudocode with its colours, and the line numbers of the user's file. */
import { baseName } from '../../host/files.js';
import type { Point } from '../../typing/tree-statements.js';
import { hook } from '../../machine/platforms.js';
import { originOfLine, type LineOrigin, type Source } from '../../parser/source.js';
import { isProjectSource, type Activation } from '../engine/moment.js';
import type { Subject } from '../engine/subject.js';
import { indented, plain, wrap, type Line, type Piece, type Style } from './text.js';

export interface SourceLine extends LineOrigin {
  readonly start: number;
  readonly pieces: Line;
}

const TOKEN = /(\/\/.*|\/\*[^]*?\*\/)|("(?:[^"\\\n]|\\.)*"|'[01x ()]*'|\b\d\w*(?:\.\d+)?)|[A-Za-z_]\w*/g;
const KEYWORD =
  /^(if|then|else|elsif|case|of|when|otherwise|where|for|to|downto|do|while|repeat|until|end|begin|func|accessor|getter|setter|return|let|var|constant|config|type|assert|try|catch|throw|pass|pragma|print|println|as|unreachable|AND|OR|EOR|XOR|NOT|DIV|DIVRM|MOD|IN|UNDEFINED|UNPREDICTABLE|UNKNOWN|ARBITRARY|SEE)$/;
const TYPE = /^(bits?|integer|boolean|real|string|array|record|enumeration)$/;

function styleOf([word, comment, literal]: RegExpExecArray, next: string | undefined): Style | undefined {
  if (comment) return 'comment';
  if (literal || word === 'TRUE' || word === 'FALSE') return 'literal';
  if (KEYWORD.test(word)) return 'keyword';
  if (TYPE.test(word)) return 'type';
  return next === '(' || next === '{' || (next === '[' && /^[A-Z]/.test(word)) ? 'call' : undefined;
}

/** It colours any text, whether or not that would parse. */
export function highlight(text: string): Line[] {
  const lines: Piece[][] = [[]];
  const add = (part: string, style?: Style): void =>
    part.split(/\r?\n/).forEach((row, i) => {
      if (i > 0) lines.push([]);
      if (row) lines.at(-1)!.push(style ? [row, style] : row);
    });
  let at = 0;
  for (const match of text.matchAll(TOKEN)) {
    const style = styleOf(match, text[match.index + match[0].length]);
    if (!style) continue;
    add(text.slice(at, match.index));
    add(match[0], style);
    at = match.index + match[0].length;
  }
  add(text.slice(at));
  return lines;
}

const known = new WeakMap<Source, SourceLine[]>();

export function linesOf(source: Source): SourceLine[] {
  if (!known.has(source)) {
    const starts = [0, ...[...source.text.matchAll(/\n/g)].map(({ index }) => index + 1)];
    const lines = highlight(source.text.trimEnd());
    known.set(
      source,
      lines.map((pieces, i) => ({ ...originOfLine(source, i), start: starts[i], pieces })),
    );
  }
  return known.get(source)!;
}

export function rowAt(source: Source, offset: number): number {
  const lines = linesOf(source);
  let [low, high] = [0, lines.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (lines[middle].start <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

const HEAD_ENDS: Partial<Record<Point['kind'], RegExp>> = {
  if: /\bthen\b/,
  case: /\bof\b|$/m,
  for: /\bdo\b|$/m,
  while: /\bdo\b|$/m,
  try: /try/,
};

/** A statement's own text, without the blocks inside it. */
export function headOf({ site: { source, start, end }, kind }: Point): string {
  const text = source.text.slice(start, end);
  const match = (kind === 'repeat' ? /^repeat\b/ : HEAD_ENDS[kind])?.exec(text);
  return (match ? text.slice(0, match.index + match[0].length) : text).trimEnd();
}

/** The first and last rows of its own text. */
export function rowsOf(point: Point): [number, number] {
  const { source, start } = point.site;
  return [rowAt(source, start), rowAt(source, start + Math.max(0, headOf(point).length - 1))];
}

export function originOf({ site: { source, start } }: Point): SourceLine {
  return linesOf(source)[rowAt(source, start)];
}

export function fileName(source: Source): string {
  return isProjectSource(source) ? source.file : baseName(source.file);
}

export function placeName(point: Point): string {
  return `${fileName(point.site.source)}:${originOf(point).line}`;
}

/** Whether it is what a machine runs round each instruction. */
export function isCycle({ file }: Source): boolean {
  return file === hook('').file;
}

export function blockName({ instruction }: Subject, source: Source, callee: Activation['callee']): string {
  if (callee) return callee.declaration.role === 'setter' ? `${callee.name} (setter)` : callee.name;
  if (isCycle(source)) return 'Cycle';
  return instruction?.encoding.decode.includes(source) ? 'Decode' : 'Operation';
}

export const MENDED: Piece = ['  (mended by errata)', 'warning'];

export interface Marks {
  /** The rows of the statement that is about to run. */
  readonly current?: readonly [number, number];
  readonly breakpoints?: ReadonlySet<number>;
}

export function listing(
  source: Source,
  first: number,
  last: number,
  columns: number,
  marks: Marks = {},
): Line[] {
  const from = Math.max(0, first);
  const lines = linesOf(source).slice(from, last + 1);
  const digits = Math.max(3, ...lines.map(({ line }) => String(line).length));
  return lines.flatMap(({ line, pieces, mended }, i) => {
    const row = from + i;
    const isCurrent = marks.current !== undefined && row >= marks.current[0] && row <= marks.current[1];
    const mark = row === marks.current?.[0] ? '=>' : marks.breakpoints?.has(row) ? ' *' : '  ';
    const gutter: Piece = [`${mark} ${String(line).padStart(digits)} `, isCurrent ? 'current' : 'faint'];
    const indent = plain(pieces).search(/\S|$/);
    const rows = wrap([...pieces, ...(mended ? [MENDED] : [])], columns - digits - 5, indent + 6);
    return indented(indented(rows, ' '), ' '.repeat(digits + 4), gutter);
  });
}
