/** Mends a sheet. A fix applies only where its text matches, and every line that it does not name is left alone. */
import type { Finding } from '../damage/finding.js';
import type { Line } from '../readers/blocks.js';
import { nameOf, sectionsOf, type Sheet } from '../sheet/sheet.js';
import { drawingFromText } from './diagram-text.js';
import { checksum, comparable, ELLIPSIS, type Errata, type Fix } from './format.js';

export interface Mending {
  readonly fix: Fix;
  /** In the user's page. */
  readonly line: number;
}

export function rowText({ text }: Line): string {
  return text.trim().replace(/\s+/g, ' ');
}

export function filledLines(lines: readonly Line[]): number {
  return lines.filter(({ text }) => text.trim() !== '').length;
}

/** If `text` is the line that `found` means: the start of it, for which `...` stands. */
function matchedStart(found: string, text: string): string | undefined {
  const [, ending, sum] = /^\.\.\.(.*?) +@([\da-f]{12})$/.exec(found) ?? [];
  const whole = comparable(text);
  if (sum === undefined) return whole === comparable(found) ? '' : undefined;
  return checksum(text) === sum && whole.endsWith(ending)
    ? whole.slice(0, whole.length - ending.length)
    : undefined;
}

function mendDiagram(
  { classes }: Sheet,
  { section, found, supplied, name }: Fix,
  isDamaged: (line: Line) => boolean,
): number | undefined {
  const target = classes[Number(section.split(' ')[1]) - 1];
  const row = target?.drawing?.row;
  if (
    !row ||
    row.mended ||
    !isDamaged(row) ||
    matchedStart(rowText({ ...row, text: found! }), rowText(row)) === undefined
  )
    return undefined;
  target.drawing = drawingFromText({ text: supplied[0], line: row.line, mended: true });
  if (name && target.variants.length === 1) target.variants[0].name = name;
  return row.line;
}

function mendLine(
  lines: Line[],
  original: readonly Line[],
  fix: Fix,
  isDamaged: (line: Line) => boolean,
): number | undefined {
  const matches = original.filter(({ text }) => matchedStart(fix.found!, text) !== undefined);
  const target = fix.occurrence ? matches[fix.occurrence - 1] : matches.length === 1 ? matches[0] : undefined;
  if (!target || !lines.includes(target) || !isDamaged(target)) return undefined;
  const start = matchedStart(fix.found!, target.text)!;
  const supplied = fix.supplied.map((text) =>
    text.startsWith(ELLIPSIS) ? start + text.slice(ELLIPSIS.length) : text,
  );
  lines.splice(
    lines.indexOf(target),
    1,
    ...supplied.map((text) => ({ text, line: target.line, mended: true })),
  );
  return target.line;
}

function mendEnd(
  sheet: Sheet,
  original: readonly Line[],
  { after, lines, supplied }: Fix,
): number | undefined {
  const last = original.at(-1);
  if (!last || sheet.knownWhole) return undefined;
  const text = last.text.trim();
  const matches =
    after === undefined
      ? filledLines(original) === lines
      : after.endsWith(ELLIPSIS)
        ? text.startsWith(after.slice(0, -ELLIPSIS.length))
        : text === after;
  if (!matches) return undefined;
  sheet.operation.push(...supplied.map((each) => ({ text: each, line: last.line, mended: true })));
  sheet.knownWhole = true;
  return last.line;
}

/**
 * `original` is the sheet's code before any errata. Nobody asked for the shipped errata, so they are held to more:
 * they touch only lines that were found damaged, and the end only of a page whose other damage they have matched.
 */
export function applyErrata(
  sheet: Sheet,
  original: ReadonlyMap<string, readonly Line[]>,
  { fixes, shipped }: Errata,
  findings: readonly Finding[],
): Mending[] {
  const isDamaged = (line: Line): boolean => !shipped || findings.some(({ at }) => at.line === line.line);
  const mendings: Mending[] = [];
  for (const fix of fixes) {
    if (fix.unconfirmed || fix.page !== nameOf(sheet)) continue;
    const [lines, before] = [sectionsOf(sheet).get(fix.section) ?? [], original.get(fix.section) ?? []];
    let line: number | undefined;
    if (fix.section.startsWith('Diagram')) line = mendDiagram(sheet, fix, isDamaged);
    else if (fix.found !== undefined) line = mendLine(lines, before, fix, isDamaged);
    else if (!shipped || mendings.length > 0) line = mendEnd(sheet, before, fix);
    if (line !== undefined) mendings.push({ fix, line });
  }
  return mendings;
}
