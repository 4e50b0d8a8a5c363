/** The section "Assembler Symbols" of a page that is not XML, of which only the lines of text are left. */
import { packNotation, type Explanation } from '../notation.js';
import type { Sheet } from './sheet.js';

/** A converter may have taken `<Xn|SP>` for a tag, and written `<xn sp></xn sp>`. */
const SYMBOL_FIRST = /^(<[^<>]{1,24}>)(?:<\/[^<>]*>)?(?: (?=(?:Is|For|When|Specifies) )|$)/;
const NEXT_VARIANT = /^For (the .{1,200} variants?|encoding .{1,60}):/;
const BETWEEN_VARIANTS = /(?<=\.) (?=For the [^:.]{1,200} variants?:)/;
const DIGITS = /^[01x]+$/;

interface Entry {
  readonly symbol: string;
  readonly lines: string[];
  /** The fields that a Markdown table gives in a column apart. */
  readonly fields?: string;
}

function cellsOf(line: string): string[] {
  // Markdown's escape of the bar in `<Xn|SP>` may be gone already.
  return (line.match(/(?:<[^<>\s]*>|\\\||[^|])+/g) ?? []).map((cell) => cell.replaceAll('\\|', '|').trim());
}

function entriesOf(lines: readonly string[]): Entry[] {
  const entries: Entry[] = [];
  let open: Entry[] = [];
  const begin = (entry: Entry): void => void entries.push(...(open = [entry]));
  lines.forEach((line, i) => {
    const cells = line.startsWith('|') ? cellsOf(line) : undefined;
    const tabled = /^(<\S+>) Value Table/.exec(line)?.[1];
    const [first, symbol] = SYMBOL_FIRST.exec(line) ?? [];
    const headsColumn = first === line && symbol === open[0]?.symbol;
    if (cells && /^<.*>$/.test(cells[0]) && cells.length > 1)
      begin({
        symbol: cells[0],
        lines: [cells.at(-1)!],
        fields: cells.length > 2 ? cells.at(-2) : undefined,
      });
    else if (tabled) {
      // Several tables under one name cannot be told apart, so only a symbol with one explanation takes one.
      open = entries.filter((entry) => entry.symbol === tabled);
      if (open.length > 1) open = [];
    } else if (cells?.[0] === 'bitfield')
      open[0]?.lines.push(`${open[0].fields?.replaceAll(':', ' ')} ${open[0].symbol}`);
    else if (cells) open[0]?.lines.push(...(/^[-: ]+$/.test(cells.join('')) ? [] : [cells.join(' ')]));
    else if (first && !headsColumn) begin({ symbol, lines: [line.slice(first.length)].filter(Boolean) });
    else if (line === '2' && /^Is the second and upper half/.test(lines[i + 1] ?? ''))
      begin({ symbol: line, lines: [] });
    else if (NEXT_VARIANT.test(line) && open[0]?.lines.length)
      begin({ symbol: open[0].symbol, lines: [line] });
    else open[0]?.lines.push(line);
  });
  return entries;
}

/** A table comes as a line for each row, or from HTML as a line for each cell. */
function explanationOf({ symbol, lines }: Entry): Explanation {
  const end = lines.findIndex(
    (line, i) => i > 0 && `${line} `.split(' ').includes(symbol) && isHeading(line),
  );
  if (end < 0) return { symbol, text: lines.join('\n') };
  let start = end;
  if (lines[end] === symbol) while (start > 1 && !lines[start - 1].includes(' ')) start--;
  const words = lines.slice(start, end + 1).flatMap((line) => line.split(' '));
  const fields = words.slice(0, words.indexOf(symbol));
  const table = [[...fields, symbol]];
  let after: string[] = [];
  for (let i = end + 1; i < lines.length; i++) {
    const cells = start < end ? lines.slice(i, i + fields.length + 1) : lines[i].split(' ');
    const digits = cells.slice(0, fields.length);
    if (cells.length > fields.length && digits.every((cell) => DIGITS.test(cell))) {
      table.push([
        ...digits,
        cells
          .slice(fields.length)
          .join(' ')
          .replace(/ (FEAT_\w+|-)$/, ''),
      ]);
      if (start < end) i += fields.length;
      after = [];
    } else after.push(lines[i]);
  }
  return { symbol, text: [...lines.slice(0, start), ...after].join('\n'), table };
}

function isHeading(line: string): boolean {
  return /^([\w<>[\]:]+ ){0,6}(<[^<>]+>|2)( Architectural Feature| Description)?$/.test(line);
}

export function sheetNotation({ symbols = [], classes }: Sheet): string {
  return packNotation({
    explanations: entriesOf(
      symbols.flatMap((line) => (line.startsWith('|') ? line : line.split(BETWEEN_VARIANTS))),
    ).map(explanationOf),
    forms: classes.flatMap(({ variants }) => variants.map(({ equivalent }) => ({ equivalent }))),
  });
}
