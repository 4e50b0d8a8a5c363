/** Styled text. It stays apart from its styles until the last moment, so that no input can pose as one. */
import { printable } from '../../parser/diagnostic.js';

export type Style =
  | 'heading' | 'faint' | 'changed' | 'warning' | 'error' | 'current'
  | 'keyword' | 'type' | 'call' | 'literal' | 'comment'; // prettier-ignore

export type Piece = string | readonly [text: string, style: Style];
export type Line = readonly Piece[];
export type Palette = Readonly<Record<Style, (text: string) => string>>;

const textOfPiece = (piece: Piece): string => (typeof piece === 'string' ? piece : piece[0]);

function withText(piece: Piece, text: string): Piece {
  return typeof piece === 'string' ? text : [text, piece[1]];
}

export function plain(line: Line): string {
  return line.map(textOfPiece).join('');
}

export function visible(line: Line): Line {
  return line.map((piece) =>
    withText(piece, printable(textOfPiece(piece)).replace(/\t/g, '    ').replace(/\n/g, '\\n')),
  );
}

export function render(lines: readonly Line[], palette?: Palette): string {
  const paint = (piece: Piece): string =>
    typeof piece === 'string' || !palette ? textOfPiece(piece) : palette[piece[1]](piece[0]);
  return lines.map((line) => `${visible(line).map(paint).join('').trimEnd()}\n`).join('');
}

export function sliceLine(line: Line, start: number, end = Infinity): Line {
  let at = 0;
  return line.flatMap((piece) => {
    const text = textOfPiece(piece);
    const part = text.slice(Math.max(0, start - at), Math.max(0, end - at));
    at += text.length;
    return part ? [withText(piece, part)] : [];
  });
}

/** Breaks at a space, or else after a bracket, where it can. Later rows are indented by `hang`. */
export function wrap(whole: Line, columns: number, hang = 2): Line[] {
  const line = visible(whole);
  const text = plain(line).trimEnd();
  const rows: Line[] = [];
  for (let start = 0; ;) {
    const indent = rows.length === 0 ? 0 : Math.min(hang, columns >> 1);
    const limit = start + Math.max(8, columns - indent);
    const row = text.slice(start, limit + 1);
    const gap = [row.lastIndexOf(' '), row.lastIndexOf('(', row.length - 2) + 1].find(
      (at) => at > row.length / 2,
    );
    const end = text.length <= limit ? text.length : gap === undefined ? limit : start + gap;
    rows.push([' '.repeat(indent), ...sliceLine(line, start, end)]);
    if (end === text.length) return rows;
    for (start = end; text[start] === ' ';) start++;
  }
}

export function indented(lines: readonly Line[], by: Piece, first: Piece = by): Line[] {
  return lines.map((line, i) => [i === 0 ? first : by, ...line]);
}

export function atMost(lines: readonly Line[], rows: number): Line[] {
  if (lines.length <= rows + 1) return [...lines];
  return [...lines.slice(0, rows), [[`  ... ${lines.length - rows} more rows`, 'faint']]];
}

export function counted(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}
