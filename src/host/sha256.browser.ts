import { sha256 as algorithm } from '@noble/hashes/sha2';

/** A browser's own SHA-256 is asynchronous, and the parser's cache cannot wait. */
export function sha256(...parts: (string | Uint8Array)[]): Uint8Array {
  const hash = algorithm.create();
  for (const part of parts) hash.update(part);
  return hash.digest();
}
