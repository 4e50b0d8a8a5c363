export type Dialect = 'asl0' | 'asl1';

/** Where one line of extracted ASL stands in the user's file. */
export interface LineOrigin {
  readonly line: number;
  /** Set when an erratum supplied or changed the line. */
  readonly mended?: boolean;
}

/** A piece of ASL text, and the way back from it to the file that it came from. */
export interface Source {
  readonly file: string;
  readonly text: string;
  readonly dialect: Dialect;
  /** Read it as the ASL1 of before 2025. */
  readonly older?: boolean;
  /** The file's line on which `text` begins; 1 if absent. */
  readonly firstLine?: number;
  /** One entry a line, for text whose lines are not consecutive in the file. */
  readonly origins?: readonly LineOrigin[];
}

/** Offsets into a source's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Site extends Span {
  readonly source: Source;
}

export interface Position extends LineOrigin {
  readonly file: string;
  /** Counted from 1, in `text`. */
  readonly column: number;
  /** The whole line of ASL. */
  readonly text: string;
  /** The line's index in the source's own text, from 0. */
  readonly index: number;
}

export function siteOf(source: Source, span: Span): Site {
  return { source, start: span.start, end: span.end };
}

export function originOfLine(source: Source, index: number): LineOrigin {
  return source.origins?.[index] ?? source.origins?.at(-1) ?? { line: (source.firstLine ?? 1) + index };
}

/** Kept, as one file may have thousands of faults to place. */
const LINE_STARTS = new WeakMap<Source, number[]>();

function lineStartsOf(source: Source): number[] {
  if (!LINE_STARTS.has(source))
    LINE_STARTS.set(source, [0, ...Array.from(source.text.matchAll(/\n/g), ({ index }) => index + 1)]);
  return LINE_STARTS.get(source)!;
}

export function locate({ source, start }: Site): Position {
  const { text } = source;
  const starts = lineStartsOf(source);
  let index = 0;
  for (let step = 2 ** Math.floor(Math.log2(starts.length)); step >= 1; step /= 2)
    if (starts[index + step] <= start) index += step;
  const lineStart = starts[index];
  const lineEnd = text.indexOf('\n', lineStart);
  return {
    ...originOfLine(source, index),
    file: source.file,
    column: start - lineStart + 1,
    text: text.slice(lineStart, lineEnd < 0 ? undefined : lineEnd).replace(/\r$/, ''),
    index,
  };
}

export function textOf(site: Site): string {
  return site.source.text.slice(site.start, site.end);
}
