/** The numbers, lists and fills on the right of a setting. The text is already in lower case. */
import { AslError } from '../parser/diagnostic.js';

const MOST_LANES_IN_MEMORY = 1 << 20;

export function parseInteger(text: string): bigint {
  const [, sign, digits] =
    /^#?([-+]?)(0x[0-9a-f]+|0b[01]+|0o[0-7]+|\d+)$/i.exec(text.trim().replaceAll('_', '')) ?? [];
  if (digits === undefined) {
    throw new AslError('input', `'${text.slice(0, 40)}' is not a number`, {
      advice: 'write it as 255, -1, 0xff or 0b1010',
    });
  }
  return sign === '-' ? -BigInt(digits) : BigInt(digits);
}

/** Two's complement, for a value that fits as signed or as unsigned. */
export function fitted(value: bigint, width: number): bigint {
  if (BigInt.asUintN(width, value) === value || BigInt.asIntN(width, value) === value)
    return BigInt.asUintN(width, value);
  throw new AslError('input', `the value does not fit in ${width} bit${width > 1 ? 's' : ''}`);
}

function halfBits(value: number): number {
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const magnitude = Math.abs(value);
  if (Number.isNaN(value)) return 0x7e00;
  if (magnitude >= 65520) return sign | 0x7c00;
  const exponent = Math.max(Math.floor(Math.log2(magnitude)), -14);
  const units = magnitude / 2 ** (exponent - 10);
  const rounded = units % 1 === 0.5 ? 2 * Math.round(units / 2) : Math.round(units);
  return sign | (((exponent + 14) << 10) + rounded);
}

function floatBits(text: string, size: number): bigint {
  const value = Number(text.replace('inf', 'Infinity'));
  const view = new DataView(new ArrayBuffer(8));
  if (size === 8 || size === 128) throw new AslError('input', 'floating-point lanes are .h, .s or .d');
  const largest =
    size === 16 ? Math.abs(value) < 65520 : Number.isFinite(size === 32 ? Math.fround(value) : value);
  if (!largest && !/inf|nan/.test(text)) throw new AslError('input', `${text} does not fit in ${size} bits`);
  if (size === 16) return BigInt(halfBits(value));
  if (size === 32) view.setFloat32(4, value);
  else view.setFloat64(0, value);
  return view.getBigUint64(0);
}

function laneValue(text: string, size: number): bigint {
  const isFloat = /^([-+]?(inf|\d+\.\d*(e[-+]?\d+)?|\d+e[-+]?\d+)|nan)$/.test(text.trim());
  return isFloat ? floatBits(text.trim(), size) : fitted(parseInteger(text), size);
}

/**
 * A list `1,2,3`, or a fill: `index[:START[:STEP]]` or `all:VALUE`.
 * Memory has no `capacity`, so there a fill ends with its count, as in `index*16`.
 */
export function laneValues(text: string, size: number, capacity: number | undefined): bigint[] {
  const [, fill, operands = '', times] =
    /^(index|ramp|iota|all|dup|fill|splat)(?::([^*]*))?(?:\*(.+))?$/.exec(text) ?? [];
  const items = fill ? [] : text.split(',');
  const count = times ? Number(parseInteger(times)) : fill ? capacity : items.length;
  if (count === undefined)
    throw new AslError('input', 'a fill of memory needs a count', { advice: `write ${text}*16` });
  if (count < 0 || count > (capacity ?? MOST_LANES_IN_MEMORY)) {
    throw new AslError(
      'input',
      `${count} lanes are given, and there is room for ${capacity ?? MOST_LANES_IN_MEMORY}`,
    );
  }
  if (!fill) return items.map((item) => laneValue(item, size));
  if (!/index|ramp|iota/.test(fill)) return new Array<bigint>(count).fill(laneValue(operands, size));
  const [start = 0n, step = 1n, ...extra] = operands
    ? operands.split(/[:,]/).map((item) => fitted(parseInteger(item), size))
    : [];
  if (extra.length > 0) throw new AslError('input', 'a ramp is index:START:STEP');
  return Array.from({ length: count }, (_, i) => BigInt.asUintN(size, start + BigInt(i) * step));
}

export function packLanes(lanes: readonly bigint[], size: number): bigint {
  return lanes.reduceRight((packed, lane) => (packed << BigInt(size)) | lane, 0n);
}
