/** Reading and replacing part of a bitvector, at a cost that does not grow with the rest of it. */
import { BIT_0, BIT_1, Bits, fromInt, isZero, lowBits, validWidth, wide } from './bits.js';
import { fail } from './failure.js';
import { big, POWERS_OF_TWO, type Int } from './integer.js';
import { spend } from './limits.js';
import { joinRows, ROW, splitRows } from './rows.js';
import { lowWord, maskOf, splitWords, truncate } from './words.js';

function outOfRange(low: number, width: number, whole: string): never {
  const slice =
    width === 1
      ? `bit ${low}`
      : width > 0
        ? `the slice ${low + width - 1}:${low}`
        : `a slice of width ${width} at bit ${low}`;
  return fail(`${slice} is outside ${whole}`);
}

export function extract(bits: Bits, low: number, width: number): Bits {
  if (!(low >= 0 && width >= 0 && low + width <= bits.width)) outOfRange(low, width, `bits(${bits.width})`);
  if (width === bits.width) return bits;
  if (bits.width > ROW) return extractFromTile(bits, low, width);
  const { value } = bits;
  if (typeof value === 'number') {
    if (width === 1) return (value >>> low) & 1 ? BIT_1 : BIT_0;
    return new Bits(width, (value >>> low) & ((1 << width) - 1));
  }
  if (width <= 32) {
    const lane = wordAt(bits, low);
    return width === 1 ? (lane & 1 ? BIT_1 : BIT_0) : new Bits(width, lowBits(lane, width));
  }
  return wide(width, truncate(width, low === 0 ? value : value >> big(low)));
}

const READS_BEFORE_SPLITTING = 3;

/** The 32 bits from `low` upwards. Shifting a bigint copies it, which a loop over lanes cannot afford. */
function wordAt(bits: Bits, low: number): number {
  const { width, lanes } = bits;
  if (typeof lanes !== 'number') {
    const words = lanes as number[];
    const index = low >>> 5;
    const shift = low & 31;
    return shift === 0 ? words[index] : (words[index] >>> shift) | (words[index + 1] << (32 - shift));
  }
  const value = bits.value as bigint;
  if (width > 64 && ++(bits.lanes as number) > READS_BEFORE_SPLITTING) {
    spend(width >>> 5);
    bits.lanes = splitWords(width, value);
  }
  return lowWord(low === 0 ? value : value >> big(low));
}

export function extractFromInt(value: Int, low: number, width: number): Bits {
  if (!(low >= 0 && width >= 0)) outOfRange(low, width, 'any integer');
  validWidth(width);
  if (low === 0) return fromInt(width, value);
  if (typeof value === 'number') return fromInt(width, Math.floor(value / POWERS_OF_TWO[Math.min(low, 53)]));
  return fromInt(width, value >> big(Math.min(low, Number.MAX_SAFE_INTEGER)));
}

export function insert(bits: Bits, low: number, width: number, piece: Bits): Bits {
  if (piece.width !== width)
    fail(`width mismatch: bits(${piece.width}) is assigned to a slice of ${width} bits`);
  if (bits.width > ROW && fitsOneRow(bits, low, width)) return insertInTile(bits, low, piece);
  // Results are mostly built upwards from zero, so there is nothing to clear.
  if (
    bits.width > 64 &&
    bits.width <= ROW &&
    low >= 0 &&
    low + width <= bits.width &&
    (bits.value as bigint) <= maskOf(low)
  ) {
    return isZero(piece) ? bits : wide(bits.width, (bits.value as bigint) | (big(piece.value) << big(low)));
  }
  const old = extract(bits, low, width).value;
  if (old === piece.value) return bits;
  if (width === bits.width) return piece;
  const { value } = bits;
  if (width > 32)
    return wide(bits.width, (value as bigint) ^ (((old as bigint) ^ (piece.value as bigint)) << big(low)));
  const flipped = ((old as number) ^ (piece.value as number)) >>> 0;
  if (typeof value === 'number') return new Bits(bits.width, (value ^ (flipped << low)) >>> 0);
  return wide(bits.width, value ^ (big(flipped) << big(low)));
}

/** Wider than any vector, as a tile of ZA is. It is held as rows, and made one bigint only if asked. */
class Tile extends Bits {
  declare private joined: bigint | undefined;

  constructor(width: number, rows: bigint[]) {
    super(width, 0n);
    this.lanes = rows;
  }

  static {
    Object.defineProperty(this.prototype, 'value', {
      get(this: Tile) {
        return (this.joined ??= joinRows(this.lanes as bigint[]));
      },
      set() {},
    });
  }
}

function rowsOf(bits: Bits): bigint[] {
  if (typeof bits.lanes === 'number')
    bits.lanes = splitRows(bits.value as bigint, Math.ceil(bits.width / ROW));
  return bits.lanes as bigint[];
}

function fitsOneRow(bits: Bits, low: number, width: number): boolean {
  return low >= 0 && width > 0 && low + width <= bits.width && (low % ROW) + width <= ROW;
}

function extractFromTile(bits: Bits, low: number, width: number): Bits {
  if (fitsOneRow(bits, low, width))
    return fromInt(width, rowsOf(bits)[Math.floor(low / ROW)] >> big(low % ROW));
  spend(bits.width >>> 10);
  return fromInt(width, (bits.value as bigint) >> big(low));
}

function insertInTile(bits: Bits, low: number, piece: Bits): Bits {
  const rows = rowsOf(bits).slice();
  const index = Math.floor(low / ROW);
  spend(rows.length);
  rows[index] = insert(new Bits(ROW, rows[index]), low % ROW, piece.width, piece).value as bigint;
  return new Tile(bits.width, rows);
}

/** The bits that a slice selects: `range` is a:b, `length` is a+:b, and `scaled` is a*:b. */
export function bitRange(
  form: 'range' | 'length' | 'scaled',
  a: number,
  b: number,
): { low: number; width: number } {
  return {
    low: form === 'range' ? b : form === 'scaled' ? a * b : a,
    width: form === 'range' ? a - b + 1 : b,
  };
}
