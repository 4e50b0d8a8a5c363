import { bytesToHex } from './bytes.js';
import { sha256 } from './sha256.js';

/** A name for this exact list of parts, in 64 hexadecimal digits. */
export function digest(...parts: (string | Uint8Array)[]): string {
  return bytesToHex(sha256(...parts.flatMap((part) => [`${part.length}:`, part])));
}
