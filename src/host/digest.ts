import { bytesToHex } from './bytes.js';
import { sha256 } from './sha256.js';

/** A name for this exact list of parts, in 64 hexadecimal digits. */
export function digest(...parts: (string | Uint8Array)[]): string {
  // Each call into the hash costs as much as hashing a few hundred bytes, so text is joined first.
  const pieces: (string | Uint8Array)[] = [''];
  for (const part of parts) {
    pieces[pieces.length - 1] += `${part.length}:${typeof part === 'string' ? part : ''}`;
    if (typeof part !== 'string') pieces.push(part, '');
  }
  return bytesToHex(sha256(...pieces.filter(({ length }) => length > 0)));
}
