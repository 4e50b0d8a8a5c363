import { fromInt, ones, zeros, type Bits } from './bits.js';

/** Supplies what the ASL leaves UNKNOWN or ARBITRARY. Running with two fillers shows which results depend on it. */
export interface Filler {
  bits(width: number): Bits;
  /** One of `count` values, where 0 stands for the type's base value. */
  choose(count: number): number;
}

export const ZERO_FILLER: Filler = { bits: zeros, choose: () => 0 };

export const ONES_FILLER: Filler = { bits: ones, choose: (count) => count - 1 };

/** Repeats a 32-bit pattern that changes with each use. */
export function patternFiller(seed: number): Filler {
  let state = seed;
  const next = (): number => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0);
  return {
    bits: (width) =>
      fromInt(
        width,
        BigInt(
          `0x0${next()
            .toString(16)
            .padStart(8, '0')
            .repeat(Math.ceil(width / 32))}`,
        ),
      ),
    choose: (count) => (next() >>> 8) % count,
  };
}
