/** Integers and floats at which implementations go wrong. */
import type { Random } from './random.js';

export function allOnes(width: number): bigint {
  return (1n << BigInt(width)) - 1n;
}

export function extremes(width: number): bigint[] {
  const sign = 1n << BigInt(width - 1);
  return [0n, 1n, allOnes(width), sign, sign - 1n];
}

export function edgeInteger(random: Random, width: number): bigint {
  const sign = 1n << BigInt(width - 1);
  const kind = random.below(10);
  if (kind < 6)
    return BigInt.asUintN(width, random.pick([0n, 0n, 1n, -1n, -1n, sign, sign, sign - 1n, sign + 1n, -2n]));
  // The limits of a narrower type, a shift by about the width, or any power of two.
  const narrower = random.pick([7, 8, 15, 16, 31, 32]) % width;
  const near =
    kind < 8 ? 1n << BigInt(narrower) : kind < 9 ? BigInt(width) : 1n << BigInt(random.below(width));
  return BigInt.asUintN(width, (random.chance(0.3) ? -near : near) + BigInt(random.below(3) - 1));
}

export function smallInteger(random: Random, width: number): bigint {
  const value = BigInt(random.below(random.pick([4, 16, 70, 300])));
  return BigInt.asUintN(width, random.chance(0.25) ? -value : value);
}

/** Equal to another operand, next to it, or what makes their sum zero, carry or overflow. */
export function relatedInteger(random: Random, width: number, other: bigint): bigint {
  const sign = 1n << BigInt(width - 1);
  const step = BigInt(random.below(2 ** random.below(10)));
  const options = [
    other,
    other,
    other + 1n,
    other - 1n,
    other + step,
    other - step,
    -other,
    ~other,
    sign - other,
  ];
  return BigInt.asUintN(width, random.pick(options));
}

export interface FloatFormat {
  readonly exponent: number;
  readonly fraction: number;
}

export const FLOAT_FORMATS: ReadonlyMap<number, FloatFormat> = new Map([
  [16, { exponent: 5, fraction: 10 }],
  [32, { exponent: 8, fraction: 23 }],
  [64, { exponent: 11, fraction: 52 }],
]);
export const BFLOAT: FloatFormat = { exponent: 8, fraction: 7 };

function float(random: Random, format: FloatFormat, exponent: number, fraction: bigint): bigint {
  const signed =
    random.below(2) * 2 ** format.exponent + Math.max(0, Math.min(exponent, 2 ** format.exponent - 1));
  return (BigInt(signed) << BigInt(format.fraction)) | fraction;
}

/** Near 1, so that sums cancel and round. Those with few bits give exact results and ties. */
export function ordinaryFloat(random: Random, format: FloatFormat): bigint {
  const kept = random.chance(0.5) ? format.fraction : random.below(5);
  const exponent = 2 ** (format.exponent - 1) - 3 + random.below(7);
  return float(random, format, exponent, random.bits(kept) << BigInt(format.fraction - kept));
}

export function edgeFloat(random: Random, format: FloatFormat): bigint {
  const top = 2 ** format.exponent - 1;
  const bias = top >> 1;
  const full = allOnes(format.fraction);
  const quiet = 1n << BigInt(format.fraction - 1);
  const any = random.bits(format.fraction);
  const edge = random.pick([0n, 0n, 1n, full, quiet, any]);
  // Where conversions to integers and to narrower floats overflow, and where a sum just loses an operand.
  const threshold = random.pick([
    -1,
    0,
    7,
    15,
    16,
    31,
    32,
    63,
    64,
    127,
    -14,
    -15,
    -126,
    -127,
    format.fraction,
    -format.fraction - 1,
  ]);
  const [exponent, fraction] = random.pick<[number, bigint]>([
    [0, 0n],
    [0, 0n],
    [0, edge || 1n],
    [1, edge],
    [top - 1, edge],
    [top, 0n],
    [top, any | quiet],
    [top, (any & ~quiet) | 1n],
    [bias, 0n],
    [bias + threshold, edge],
    [bias + threshold, edge],
  ]);
  return float(random, format, exponent, fraction);
}

/** Element 0 goes in the lowest bits. */
export function fromLanes(width: number, size: number, lane: (index: number) => bigint): bigint {
  let digits = '';
  for (let i = 0; i * size < width; i++)
    digits =
      BigInt.asUintN(size, lane(i))
        .toString(16)
        .padStart(size / 4, '0') + digits;
  return BigInt.asUintN(width, BigInt(`0x0${digits}`));
}
