/** Cuts a very wide value into rows and joins them again, by halves, so that neither is quadratic. */
import { BITS_PER_STEP, spend } from './limits.js';
import { truncate } from './words.js';

/** Bits in a row: the longest vector. */
export const ROW = 2048;

function spendOnRows(count: number): void {
  spend(Math.ceil((count * ROW) / BITS_PER_STEP));
}

export function splitRows(value: bigint, count: number): bigint[] {
  if (count === 1) return [value];
  spendOnRows(count);
  const lower = count >> 1;
  return splitRows(truncate(lower * ROW, value), lower).concat(
    splitRows(value >> BigInt(lower * ROW), count - lower),
  );
}

export function joinRows(rows: readonly bigint[]): bigint {
  if (rows.length === 1) return rows[0];
  spendOnRows(rows.length);
  const lower = rows.length >> 1;
  return joinRows(rows.slice(0, lower)) | (joinRows(rows.slice(lower)) << BigInt(lower * ROW));
}
