import { AslError, limitError } from '../parser/diagnostic.js';
import { concatBytes } from './bytes.js';
import { decodeText, sniffEncoding } from './text.js';

export interface Line {
  /** From 1. */
  readonly number: number;
  /** The error, for a line that is past the limit. */
  readonly text: string | AslError;
}

/** UTF-8 for a stream in UTF-16; any other stream as it is. */
async function* narrowed(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array();
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (let chunk of chunks) {
    if (head) {
      chunk = head = concatBytes([head, chunk]);
      if (chunk.length < 2) continue;
      const encoding = sniffEncoding(chunk);
      if (encoding !== 'utf-8') decoder = new TextDecoder(encoding);
      head = undefined;
    }
    yield decoder ? new TextEncoder().encode(decoder.decode(chunk, { stream: true })) : chunk;
  }
  if (head) yield head;
}

/** The lines of a stream in any encoding that `decodeText` knows, in batches as they arrive. Memory stays flat. */
export async function* readLines(chunks: AsyncIterable<Uint8Array>, limit: number): AsyncGenerator<Line[]> {
  let pending: Uint8Array[] = [];
  let length = 0;
  let number = 0;
  let afterReturn = false;
  const add = (piece: Uint8Array): void => {
    length += piece.length;
    if (length <= limit) pending.push(piece);
  };
  const finish = (): Line => {
    const text =
      length > limit ? limitError('line', limit, 'the line is too long') : decodeText(concatBytes(pending));
    pending = [];
    length = 0;
    return { number: ++number, text };
  };
  for await (const chunk of narrowed(chunks)) {
    const lines: Line[] = [];
    let start = 0;
    for (let i = 0; i < chunk.length; i++) {
      const byte = chunk[i];
      if (byte === 10 || byte === 13) {
        add(chunk.subarray(start, i));
        if (byte === 13 || !afterReturn) lines.push(finish());
        start = i + 1;
      }
      afterReturn = byte === 13;
    }
    add(chunk.subarray(start));
    if (lines.length > 0) yield lines;
  }
  if (length > 0) yield [finish()];
}
