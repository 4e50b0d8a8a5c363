import { concatBytes } from './bytes.js';

export async function gunzip(bytes: Uint8Array, limit: number): Promise<Uint8Array> {
  const reader = new Blob([bytes.slice()]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const chunks: Uint8Array[] = [];
  for (let total = 0; total <= limit; total += chunks.at(-1)!.length) {
    const { done, value } = await reader.read();
    if (done) return concatBytes(chunks);
    chunks.push(value);
  }
  await reader.cancel();
  throw new RangeError('the output is past its limit');
}
