/** Diagrams in text: a ruler of bit numbers over a row of cells, set apart by bars, tabs or spaces. */
import type { Cell, Drawing, Line } from './blocks.js';

const RANGE = /\d+(?:(?:[-–:]|\.\.)\d+)?/g;
const EVERY_BIT = Array.from({ length: 32 }, (_, i) => 31 - i).join('');
const RULE = /^[\s|:+-]*-[\s|:+-]*$/;

function isRuler(text: string): boolean {
  if (!/^[\s|]*\d[\d\s|:.–-]*$/.test(text)) return false;
  const numbers = text.match(/\d+/g) ?? [];
  return /^31(30|\D+\d)/.test(text.replace(/^\D+/, '')) || (numbers.length > 3 && Number(numbers[0]) > 20);
}

function isRowOfBits(text: string): boolean {
  return !/[;,.'/]/.test(text) && (text.match(/(?<![^\s|])[01](?![^\s|])/g)?.length ?? 0) >= 6;
}

export function beginsDrawing(text: string): boolean {
  return isRuler(text) || isRowOfBits(text);
}

function words(text: string): string[] {
  return text.match(/!=\s*[01x]+|\w+(?:<[\d:]+>|\[[\d:]+\])|[^\s|]+/g) ?? [];
}

/** With the empty ones, where the row has any way to show them. */
function columns(text: string): string[] {
  const inner = text.trim().replace(/^\||\|$/g, '');
  if (inner.includes('|')) return inner.split('|').map((cell) => cell.trim());
  return text.includes('\t') ? text.split('\t').map((cell) => cell.trim()) : words(text);
}

/** The ruler has a number or a range for each cell. */
function underRanges(ruler: string, row: Line, below: string): Drawing {
  const ranges = (ruler.match(RANGE) ?? []).map((range) => range.split(/\D+/).map(Number));
  const widths = ranges.map(([high], i) => high - (ranges[i + 1]?.[0] ?? -1));
  const texts = columns(row.text);
  const sized = (cells: string[]): Cell[] => cells.map((text, i) => ({ text, width: widths[i] }));
  const names = columns(below);
  const drawing = {
    row,
    cells: sized(texts),
    names: names.length === widths.length ? sized(names) : words(below).map((text) => ({ text })),
    inferred: ranges.every(({ length }) => length === 1),
  };
  const isCut = (text: string): boolean => text.trim().startsWith('|') && !text.trim().endsWith('|');
  const joinsUp = ranges.every(([high, low], i) =>
    low === undefined ? drawing.inferred || widths[i] === 1 : high - low + 1 === widths[i],
  );
  if (isCut(ruler) || isCut(row.text)) return { ...drawing, fault: 'it is cut short' };
  if (ranges[0][0] !== 31 || !joinsUp || widths.some((width) => width < 1))
    return { ...drawing, fault: 'its bit numbers do not run from 31 down to 0' };
  if (texts.length === widths.length) return drawing;
  return { ...drawing, fault: `it has ${texts.length} cells under ${widths.length} bit numbers` };
}

/** The ruler numbers every bit. A field is as wide as the empty cells after it make it, if there are any. */
function underEveryBit(row: Line, below: string): Drawing {
  const texts = columns(row.text);
  const names = words(below).map((text) => ({ text }));
  if (texts.length < 32 && !texts.slice(0, -1).includes(''))
    return { row, names, cells: texts.filter(Boolean).map((text) => ({ text })) };
  const cells: { text: string; width: number }[] = [];
  for (const text of texts) {
    const last = cells.at(-1);
    if (last && (text === '' || (text === last.text && /^[A-Za-wyz]/.test(text)))) last.width++;
    else cells.push({ text, width: 1 });
  }
  return { row, cells, names, inferred: true };
}

/** The drawing that begins at `lines[start]`, and the index of the line after it. */
export function drawingAt(lines: readonly Line[], start: number): { drawing: Drawing; next: number } {
  const after = (index: number): number => {
    let next = index + 1;
    while (lines[next] && (lines[next].text.trim() === '' || RULE.test(lines[next].text))) next++;
    return next;
  };
  const ruler = isRuler(lines[start].text) ? lines[start].text : undefined;
  const rowAt = ruler === undefined ? start : after(start);
  const row = lines[rowAt];
  if (!row || row.text.includes(';')) {
    const drawing = { row: lines[start], cells: [], names: [], fault: 'it has only its bit numbers' };
    return { drawing, next: start + 1 };
  }
  const below = lines[after(rowAt)]?.text ?? '';
  const hasNames =
    words(below).every((word) => /^[A-Za-z]\w{0,7}([<[][\d:]+[>\]])?$/.test(word)) &&
    !/^(Encoding|Decode|[A-Z]{3,}\d*\s*$)/.test(below);
  const names = hasNames ? below : '';
  const everyBit = ruler === undefined || ruler.replace(/\D/g, '') === EVERY_BIT;
  return {
    drawing: everyBit ? underEveryBit(row, names) : underRanges(ruler, row, names),
    next: (hasNames ? after(rowAt) : rowAt) + 1,
  };
}
