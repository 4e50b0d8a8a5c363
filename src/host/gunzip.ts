import { gunzipSync } from 'node:zlib';

/** Throws a RangeError as soon as the output passes `limit` bytes. */
export async function gunzip(bytes: Uint8Array, limit: number): Promise<Uint8Array> {
  return gunzipSync(bytes, { maxOutputLength: limit });
}
