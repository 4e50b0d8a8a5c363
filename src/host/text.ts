/** Bytes to text, whichever way an editor or a browser saved them. */
import { latin1 } from './bytes.js';

/** Node 20's decoder reads Windows-1252 as Latin-1, so these are mapped here. */
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** UTF-16 shows itself by its byte-order mark, or by the zero half of each ASCII character. */
export function sniffEncoding(bytes: Uint8Array): TextEncoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] > 0 && bytes[1] === 0 && !bytes[3]) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] > 0 && !bytes[2]) return 'utf-16be';
  return 'utf-8';
}

function decodeRaw(bytes: Uint8Array): string {
  const encoding = sniffEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8' }).decode(bytes);
  } catch {
    return latin1(bytes).replace(
      /[\x80-\x9f]/g,
      (character) => WINDOWS_1252_HIGH[character.charCodeAt(0) - 0x80],
    );
  }
}

/** With no byte-order mark, no DOS end-of-file mark, and `\n` for every line end. */
export function decodeText(bytes: Uint8Array): string {
  const text = decodeRaw(bytes);
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return body.includes('\r') ? body.replace(/\r\r\n|\r\n?/g, '\n') : body;
}

/** Undoes what a word processor does to spaces and quotes. Lengths do not change. */
export function plainPunctuation(text: string): string {
  return text
    .replace(/[\u00a0\u2000-\u200a\u202f]/g, ' ')
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"');
}

/** Takes out a terminal's colours, which come along when its output is saved. */
export function withoutColours(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/\x1b\[[\d;]*[mK]/g, '');
}
