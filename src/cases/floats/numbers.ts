/** Floating-point bits and reals as decimals. */
import { bitLength } from '../../runtime/integer.js';
import type { Real } from '../../runtime/real.js';

export interface FloatFormat {
  readonly name: string;
  readonly width: number;
  readonly fractionBits: number;
  /** What the largest exponent holds, if not infinities and NaNs: numbers, or numbers and one NaN. */
  readonly top?: 'numbers' | 'one NaN';
}

export const FLOAT_FORMATS = {
  e5m2: { name: 'E5M2', width: 8, fractionBits: 2 },
  e4m3: { name: 'E4M3', width: 8, fractionBits: 3, top: 'one NaN' },
  half: { name: 'half', width: 16, fractionBits: 10 },
  alternative: { name: 'alternative half', width: 16, fractionBits: 10, top: 'numbers' },
  bfloat: { name: 'BFloat16', width: 16, fractionBits: 7 },
  single: { name: 'single', width: 32, fractionBits: 23 },
  double: { name: 'double', width: 64, fractionBits: 52 },
} as const satisfies Record<string, FloatFormat>;

export function ieeeFormat(width: number): FloatFormat | undefined {
  return [FLOAT_FORMATS.half, FLOAT_FORMATS.single, FLOAT_FORMATS.double].find(
    (each) => each.width === width,
  );
}

const EXACT_DIGITS = 7;

function withPoint(value: number): string {
  const text = value >= 1e15 ? value.toExponential() : String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

/** Exact if that is short. Otherwise the fewest digits that no neighbour in the format is nearer to. */
function shortest(value: number, gapBelow: number, gapAbove: number): number {
  if (Number(value.toPrecision(EXACT_DIGITS)) === value) return value;
  for (let digits = 2; digits < 17; digits++) {
    const near = Number(value.toPrecision(digits));
    if (value - near < gapBelow / 2 && near - value < gapAbove / 2) return near;
  }
  return value;
}

/** Such as `1.5`, `-0.0`, `inf`, `qNaN` or `sNaN`. */
export function floatText(bits: bigint, { width, fractionBits, top }: FloatFormat): string {
  const sign = (bits >> BigInt(width - 1)) & 1n ? '-' : '';
  const largest = 2 ** (width - 1 - fractionBits) - 1;
  const exponent = Number((bits >> BigInt(fractionBits)) & BigInt(largest));
  const fraction = Number(BigInt.asUintN(fractionBits, bits));
  const one = 2 ** fractionBits;
  if (exponent === largest && !top)
    return sign + (fraction === 0 ? 'inf' : fraction >= one / 2 ? 'qNaN' : 'sNaN');
  if (exponent === largest && top === 'one NaN' && fraction === one - 1) return `${sign}NaN`;
  const gap = 2 ** (Math.max(1, exponent) - (largest >> 1) - fractionBits);
  const value = ((exponent === 0 ? 0 : one) + fraction) * gap;
  return (
    sign +
    withPoint(width === 64 ? value : shortest(value, fraction === 0 && exponent > 1 ? gap / 2 : gap, gap))
  );
}

const REAL_DIGITS = 20;
const LARGEST_POWER = 20_000;

/** Twenty digits, then `...` if there are more. They are cut off, not rounded, so each one is true. */
export function realText({ numerator, denominator, exponent }: Real): string {
  if (numerator === 0n) return '0.0';
  const magnitude = numerator < 0n ? -numerator : numerator;
  const sign = numerator < 0n ? '-' : '';
  const bits = bitLength(magnitude) - bitLength(denominator);
  if (Math.abs(Number(exponent)) > LARGEST_POWER || Math.abs(bits) > LARGEST_POWER)
    return `about ${sign}2^${BigInt(exponent) + BigInt(bits)}`;
  const twos = Number(exponent);
  const tens = REAL_DIGITS + 2 - Math.floor((bits + twos) * Math.log10(2));
  const scale = (direction: number): bigint =>
    2n ** BigInt(Math.max(0, direction * twos)) * 10n ** BigInt(Math.max(0, direction * tens));
  const [above, below] = [magnitude * scale(1), denominator * scale(-1)];
  const all = String(above / below);
  const isExact = above % below === 0n && /^0*$/.test(all.slice(REAL_DIGITS));
  const digits = isExact ? all.replace(/0+$/, '') : all.slice(0, REAL_DIGITS);
  const more = isExact ? '' : '...';
  const point = all.length - tens;
  if (point < -5 || point >= REAL_DIGITS)
    return `${sign}${digits[0]}.${digits.slice(1) || '0'}${more}e${point - 1}`;
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}${more}`;
  return `${sign}${digits.slice(0, point).padEnd(point, '0')}.${digits.slice(point) || '0'}${more}`;
}
