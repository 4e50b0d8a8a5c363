/**
 * Cases are one to a line, but `jq .` and `json.dump` write an array, or an object over many lines. A text that begins
 * that way is cut into its objects. Any other keeps its lines, so that a broken line is answered at once, and alone.
 */
import { readLines, type Line } from '../host/lines.js';
import { plainPunctuation } from '../host/text.js';
import { AslError, limitError } from '../parser/diagnostic.js';
import { withoutRemarks } from './json-text.js';

/** Of the first two lines that are not blank. A stray bracket before ordinary lines is no document. */
const BEGINS_DOCUMENT = /^\s*(\{\s*\n\s*"|\[[ \t]*\{|\[\s*\n([ \t]+\{|\{\s*$|\{.*,\s*$))/;
const TOKEN = /"(?:[^"\\]+|\\.)*"?|[^"[\]{},\s]+|\S/g;

const plain = (text: string): string => withoutRemarks(plainPunctuation(text));

/** Undefined while there are only blank lines and comments. */
function beginsDocument(lines: readonly Line[]): boolean | undefined {
  const first: string[] = [];
  for (const { text } of lines) {
    const code = typeof text === 'string' ? plain(text) : 'too long';
    if (code.trim() !== '' && first.push(code) === 2) break;
  }
  return first.length === 0 ? undefined : BEGINS_DOCUMENT.test(first.join('\n'));
}

class EntryCutter {
  private isDocument: boolean | undefined;
  /** The line on which the array began, while it is open. */
  private array: number | undefined;
  private object: { number: number; text: string; depth: number } | undefined;

  /** `limit` is the most characters in one entry. */
  constructor(private readonly limit = Infinity) {}

  /** The entries that end on these lines, each with the number of the line on which it began. */
  add(lines: Line[]): Line[] {
    // It does not wait for more lines, as whoever writes them may be waiting for an answer.
    this.isDocument ??= beginsDocument(lines);
    if (!this.isDocument) return lines;
    return lines.flatMap((line) => {
      if (typeof line.text === 'string') return this.cut(line.number, plain(line.text));
      // A line that was too long to read spoils the object that it is part of.
      if (this.object) this.object.text = '\0';
      return line;
    });
  }

  end(): Line[] {
    const number = this.object?.number ?? this.array;
    const what = this.object ? 'case' : 'array';
    return number === undefined
      ? []
      : [{ number, text: new AslError('input', `the ${what} that begins here is never closed`) }];
  }

  private cut(number: number, text: string): Line[] {
    const entries: Line[] = [];
    let stray: string | undefined;
    for (const [token] of text.matchAll(TOKEN)) {
      if (token === '{') this.object ??= { number, text: '', depth: 0 };
      const { object } = this;
      if (object) {
        if (object.text.length <= this.limit) object.text += `${token} `;
        object.depth += token === '{' ? 1 : token === '}' ? -1 : 0;
        if (object.depth > 0) continue;
        const isLong = object.text.length > this.limit;
        entries.push({
          number: object.number,
          text: isLong ? limitError('line', this.limit, 'the case is too long') : object.text,
        });
        this.object = undefined;
      } else if (token === '[' && this.array === undefined) this.array = number;
      else if (token === ']' && this.array !== undefined) this.array = undefined;
      else if (token !== ',') stray ??= token;
    }
    if (stray !== undefined)
      entries.push({
        number,
        text: new AslError('input', `a case must be an object, but here is ${stray.slice(0, 40)}`),
      });
    return entries;
  }
}

export function entriesOf(text: string): Line[] {
  const cutter = new EntryCutter();
  const lines = text.split(/\r\n?|\n/).map((line, i) => ({ number: i + 1, text: line }));
  return [...cutter.add(lines), ...cutter.end()];
}

/** In batches, as they arrive. */
export async function* readEntries(chunks: AsyncIterable<Uint8Array>, limit: number): AsyncGenerator<Line[]> {
  const cutter = new EntryCutter(limit);
  for await (const lines of readLines(chunks, limit)) yield cutter.add(lines);
  yield cutter.end();
}
