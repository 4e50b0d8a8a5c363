/** What Node's Buffer would do, for code that must also run in a browser. */

const PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function hex(value: bigint | number): string {
  return `0x${value.toString(16)}`;
}

export function bytesToHex(bytes: ArrayLike<number>): string {
  let text = '';
  for (let i = 0; i < bytes.length; i++) text += PAIRS[bytes[i]];
  return text;
}

/** `text` is pairs of hexadecimal digits, in either case. */
export function hexToBytes(text: string): Uint8Array {
  const digit = (at: number): number => (text.charCodeAt(at) & 15) + 9 * (text.charCodeAt(at) >> 6);
  const bytes = new Uint8Array(text.length >> 1);
  for (let i = 0; i < bytes.length; i++) bytes[i] = (digit(2 * i) << 4) | digit(2 * i + 1);
  return bytes;
}

/** `value` is not negative, and fits. */
export function littleEndianBytes(value: bigint | number, size: number): Uint8Array {
  return hexToBytes(value.toString(16).padStart(2 * size, '0')).reverse();
}

export function littleEndianValue(bytes: Uint8Array): bigint {
  return BigInt(`0x0${bytesToHex(bytes.toReversed())}`);
}

export function concatBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** One character for each byte. */
export function latin1(bytes: Uint8Array): string {
  let text = '';
  for (let i = 0; i < bytes.length; i += 8192) text += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return text;
}

/** One character past ASCII would double the size of the whole text in memory, and slow its parsing. */
export function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^\0-\x7f]/g,
    (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
