import { createHash } from 'node:crypto';

/** Of all the parts, end to end. Text counts as its UTF-8. */
export function sha256(...parts: (string | Uint8Array)[]): Uint8Array {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest();
}
