/** A lane's bits as the page shows them, and back. */
import { floatText, ieeeFormat, type FloatFormat } from '../../cases/floats/numbers.js';
import { fitted, laneValues, parseInteger } from '../../cases/setting-values.js';
import { AslError } from '../../parser/diagnostic.js';

export type Notation = 'hex' | 'signed' | 'unsigned' | FloatFormat;

export function laneText(bits: bigint, size: number, notation: Notation): string {
  if (notation === 'hex') return bits.toString(16).padStart(size / 4, '0');
  if (typeof notation === 'object') return floatText(bits, notation);
  return String(notation === 'signed' ? BigInt.asIntN(size, bits) : bits);
}

/** The nearest value of a format that is small enough to search. The positive codes are in order of size. */
function nearestCode(value: number, format: FloatFormat): bigint {
  const sign = 1 << (format.width - 1);
  const magnitude = Math.abs(value);
  const numberOf = (code: number): number => Number(floatText(BigInt(code), format));
  let [low, high] = [0, sign - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (numberOf(middle) <= magnitude) low = middle;
    else high = middle - 1;
  }
  const above = low + 1 < sign ? numberOf(low + 1) : NaN;
  if (Number.isNaN(above) && magnitude > numberOf(low))
    throw new AslError('input', `the largest number of ${format.name} is ${numberOf(low)}`);
  const excess = 2 * magnitude - numberOf(low) - above;
  const code = excess > 0 || (excess === 0 && low % 2 === 1) ? low + 1 : low;
  return BigInt(value < 0 || Object.is(value, -0) ? sign | code : code);
}

function specialCode(name: string, { name: formatName, width, fractionBits, top }: FloatFormat): bigint {
  const largest = (1n << BigInt(width - 1)) - 1n;
  const infinity = largest ^ ((1n << BigInt(fractionBits)) - 1n);
  if (top === 'one NaN' && name !== 'inf') return largest;
  if (top) throw new AslError('input', `${formatName} has no ${name}`);
  return name === 'inf' ? infinity : infinity | (name === 'snan' ? 1n : 1n << BigInt(fractionBits - 1));
}

export function floatBits(text: string, format: FloatFormat): bigint {
  const [, minus, special] = /^(-?)\+?(inf|[qs]?nan)(?:inity)?$/.exec(text) ?? [];
  if (special) return specialCode(special, format) | (minus ? 1n << BigInt(format.width - 1) : 0n);
  if (format === ieeeFormat(format.width)) return laneValues(text, format.width, 1, true)[0];
  if (text === '' || Number.isNaN(Number(text))) throw new AslError('input', `'${text}' is not a number`);
  return nearestCode(Number(text), format);
}

/** With `0x` or `0b`, the text is the bits, whatever the notation. But where lanes are in hexadecimal, `0b` is eleven. */
export function laneBits(typed: string, size: number, notation: Notation): bigint {
  const text = typed.trim().toLowerCase();
  if (notation === 'hex' && /^[0-9a-f]+$/.test(text)) return fitted(BigInt(`0x${text}`), size);
  if (typeof notation === 'object' && !/^0[xb]/.test(text)) return floatBits(text, notation);
  return fitted(parseInteger(text), size);
}
