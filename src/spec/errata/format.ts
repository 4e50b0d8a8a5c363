/** The errata file, which docs/specs.md describes. Every version of it must stay readable. */
import { digest } from '../../host/digest.js';
import { plainPunctuation, withoutColours } from '../../host/text.js';
import { AslError } from '../../parser/diagnostic.js';

export const ERRATA_HEADER = 'asl-errata 1';
export const ELLIPSIS = '...';

export interface Fix {
  /** Where it stands in the errata file. */
  readonly line: number;
  /** The title of the page, or its name if it has none. */
  readonly page: string;
  readonly section: string;
  /** The damaged line. */
  found?: string;
  /** Which of several equal lines is meant, from 1. */
  occurrence?: number;
  /** The Operation's last line, where what follows is lost. */
  after?: string;
  /** The Operation is whole if it has this many lines that are not blank. */
  lines?: number;
  /** The encoding's name, beside a diagram. */
  name?: string;
  unconfirmed?: boolean;
  readonly supplied: string[];
}

export interface Errata {
  readonly file: string;
  readonly shipped: boolean;
  readonly fixes: readonly Fix[];
}

/** How lines are compared: an editor's tabs and trailing spaces are no difference. */
export function comparable(text: string): string {
  return text.trimEnd().replace(/^\s+/, (indent) => indent.replaceAll('\t', '    '));
}

/** Lets errata pick out a line exactly without quoting it. */
export function checksum(text: string): string {
  return digest(comparable(text)).slice(0, 12);
}

export function isErrata(text: string): boolean {
  return /^\s*asl-errata\b/.test(text);
}

function faultIn({ section, found, after, lines, supplied }: Fix): string | undefined {
  if ([found, after, lines].filter((part) => part !== undefined).length !== 1)
    return "a fix has exactly one of a '-' line, 'after:' and 'lines:'";
  if (found === undefined && section !== 'Operation') return "'after:' and 'lines:' are for the Operation";
  if (found?.startsWith(ELLIPSIS) && !/ @[\da-f]{12}$/.test(found))
    return "a line that is shortened with '...' must end in its checksum; quote the whole line instead";
  if (section.startsWith('Diagram') && supplied.length !== 1) return "a diagram is supplied as one '+' line";
  if (after !== undefined && supplied.length === 0) return "this fix has no '+' lines to add";
  return undefined;
}

export function parseErrata(file: string, text: string, shipped: boolean): Errata {
  const lines = plainPunctuation(withoutColours(text)).split('\n');
  const error = (index: number, message: string, advice?: string): AslError => {
    const source = { file, text: lines[index], dialect: 'asl0' as const, firstLine: index + 1 };
    return new AslError('input', message, { site: { source, start: 0, end: source.text.length }, advice });
  };
  const first = Math.max(
    0,
    lines.findIndex((line) => line.trim() !== ''),
  );
  if (!isErrata(text)) throw error(first, `an errata file begins with the line '${ERRATA_HEADER}'`);
  if (lines[first].trim() !== ERRATA_HEADER)
    throw error(first, 'this version of the errata format is not known', 'a later asl-interp may read it');
  const fixes: Fix[] = [];
  let page: string | undefined;
  lines.forEach((line, index) => {
    if (index <= first || /^\s*(#|$)/.test(line)) return;
    const [, key, value = ''] = /^([-+]|[a-z]+:|unconfirmed)(?:[ \t](.*))?$/.exec(line.trimEnd()) ?? [];
    const fix = fixes.at(-1);
    if (key === 'page:') page = value.trim();
    else if (key === 'in:') {
      if (page === undefined) throw error(index, "a 'page:' line must come before the first fix");
      if (!/^(Operation|Shared Decode|(Decode|Diagram) [1-9]\d*)$/.test(value.trim()))
        throw error(
          index,
          `there is no section '${value}'`,
          'the sections are Diagram N, Decode N, Shared Decode and Operation',
        );
      fixes.push({ line: index + 1, page, section: value.trim(), supplied: [] });
    } else if (key && (!fix || fix.page !== page)) throw error(index, "a fix begins with an 'in:' line");
    else if (key === '+') fix!.supplied.push(value);
    else if (key === '-' && fix!.found === undefined) fix!.found = value;
    else if (key === '-') throw error(index, 'a fix mends one line', "begin another with 'in:'");
    else if (key === 'after:') fix!.after = value.trim();
    else if (key === 'name:' && /^\w+$/.test(value)) fix!.name = value;
    else if (key === 'lines:' && /^\d+$/.test(value)) fix!.lines = Number(value);
    else if (key === 'occurrence:' && /^[1-9]\d*$/.test(value)) fix!.occurrence = Number(value);
    else if (key === 'unconfirmed') fix!.unconfirmed = true;
    else throw error(index, 'this line of the errata cannot be read');
  });
  for (const fix of fixes) {
    const fault = fix.unconfirmed ? undefined : faultIn(fix);
    if (fault) throw error(fix.line - 1, fault);
  }
  return { file, shipped, fixes };
}
