/** The numbers, lists and fills on the right of a setting. The text is already in lower case. */
import { AslError } from '../parser/diagnostic.js';

const MOST_LANES_IN_MEMORY = 1 << 20;

const FLOAT = /^[-+]?(inf(inity)?|nan|(\d+\.\d*|\.\d+)(e[-+]?\d+)?|\d+e[-+]?\d+)$/;
const DECIMAL = /^[-+]?\d+$/;

/** Leading zeros are how dumps print hexadecimal and binary, and how nobody writes decimal. */
function ambiguous(sign: string, digits: string): AslError {
  const bare = digits.replace(/^0+/, '');
  const isBinary = /^[01]+$/.test(digits) && digits.length !== 16;
  const spellings = [
    ...(isBinary ? [`${sign}0b${digits} for binary`] : []),
    `${sign}0x${bare} for hexadecimal`,
  ];
  return new AslError('input', `the base of '${digits.slice(0, 40)}' is ambiguous`, {
    advice: `write ${spellings.join(', ')} or ${sign}${bare} for decimal`,
  });
}

export function parseInteger(text: string): bigint {
  const [, sign, digits] =
    /^#?([-+]?)(0x[0-9a-f]+|0b[01]+|0o[0-7]+|\d+)$/i.exec(text.trim().replaceAll('_', '')) ?? [];
  if (digits === undefined) {
    throw new AslError('input', `'${text.slice(0, 40)}' is not a number`, {
      advice: /^[0-9a-f]{1,32}$/i.test(text)
        ? `for hexadecimal, write 0x${text}`
        : 'write it as 255, -1, 0xff or 0b1010',
    });
  }
  if (/^0+[1-9]\d/.test(digits)) throw ambiguous(sign, digits);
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
  const value = Number(text.replace(/inf(inity)?/, 'Infinity'));
  const view = new DataView(new ArrayBuffer(8));
  if (size === 8 || size === 128) throw new AslError('input', 'floating-point lanes are .h, .s or .d');
  const largest =
    size === 16 ? Math.abs(value) < 65520 : Number.isFinite(size === 32 ? Math.fround(value) : value);
  if (!largest && !/inf|nan/.test(text)) throw new AslError('input', `${text} does not fit in ${size} bits`);
  if (text === '-nan') return floatBits('nan', size) | (1n << BigInt(size - 1));
  if (size === 16) return BigInt(halfBits(value));
  if (size === 32) view.setFloat32(4, value);
  else view.setFloat64(0, value);
  return view.getBigUint64(0);
}

/** With gdb's `0x0 <repeats 15 times>` written out. */
export function listItems(text: string): string[] {
  const items: string[] = [];
  for (const part of text.split(',')) {
    const [, item = part, times = 1] = /^(.*)<repeats (\d{1,4}) times>\s*$/s.exec(part) ?? [];
    for (let i = 0; i < Number(times) && items.length <= MOST_LANES_IN_MEMORY; i++) items.push(item.trim());
  }
  return items;
}

/** A list with a float in it is all floats. Hexadecimal still gives a lane's bits, as for a NaN with a payload. */
function listValues(items: readonly string[], size: number, asFloats: boolean): bigint[] {
  const areFloats = asFloats || items.some((item) => FLOAT.test(item));
  const unsure = items.some((item) => /^0\d+$/.test(item)) && items.find((item) => /^[1-9]\d+$/.test(item));
  if (unsure) {
    throw new AslError('input', `the base of '${unsure}' is ambiguous in a list with leading zeros`, {
      advice: `write 0x${unsure} for hexadecimal, or leave out the zeros for decimal`,
    });
  }
  return items.map((item) => {
    const plain = item.replace(/^#|_/g, '');
    const isFloat = areFloats && (FLOAT.test(plain) || DECIMAL.test(plain));
    return isFloat ? floatBits(plain, size) : fitted(parseInteger(item), size);
  });
}

/**
 * A list `1,2,3`, or a fill: `index[:START[:STEP]]` or `all:VALUE`.
 * Memory has no `capacity`, so there a fill ends with its count, as in `index*16`.
 */
export function laneValues(
  text: string,
  size: number,
  capacity: number | undefined,
  asFloats = false,
): bigint[] {
  const [, fill, operands = '', times] =
    /^(index|ramp|iota|all|dup|fill|splat)(?::([^*]*))?(?:\*(.+))?$/.exec(text) ?? [];
  const items = fill ? [] : listItems(text);
  const count = times ? Number(parseInteger(times)) : fill ? capacity : items.length;
  if (count === undefined)
    throw new AslError('input', 'a fill of memory needs a count', { advice: `write ${text}*16` });
  if (count < 0 || count > (capacity ?? MOST_LANES_IN_MEMORY)) {
    throw new AslError(
      'input',
      `${count} lanes are given, and there is room for ${capacity ?? MOST_LANES_IN_MEMORY}`,
    );
  }
  if (!fill) return listValues(items, size, asFloats);
  if (!/index|ramp|iota/.test(fill))
    return new Array<bigint>(count).fill(listValues([operands.trim()], size, asFloats)[0]);
  const bounds = operands ? operands.split(/[:,]/).map((item) => item.trim()) : [];
  if (bounds.length > 2) throw new AslError('input', 'a ramp is index:START:STEP');
  if (asFloats || bounds.some((item) => FLOAT.test(item))) {
    const [start = 0, step = 1] = bounds.map((item) =>
      FLOAT.test(item) ? Number(item) : Number(parseInteger(item)),
    );
    return Array.from({ length: count }, (_, i) => floatBits(String(start + i * step).toLowerCase(), size));
  }
  const [start = 0n, step = 1n] = bounds.map((item) => fitted(parseInteger(item), size));
  return Array.from({ length: count }, (_, i) => BigInt.asUintN(size, start + BigInt(i) * step));
}

export function packLanes(lanes: readonly bigint[], size: number): bigint {
  return lanes.reduceRight((packed, lane) => (packed << BigInt(size)) | lane, 0n);
}
