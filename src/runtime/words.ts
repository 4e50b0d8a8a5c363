/**
 * Ways between bigints and numbers that V8 compiles inline. `Number(x)` and `BigInt.asUintN` with
 * a variable width are calls into its C++, and were a third of the time of a vector instruction.
 */
const doubleword = new BigUint64Array(1);
const signedDoubleword = new BigInt64Array(doubleword.buffer);
const words = new Uint32Array(doubleword.buffer);
doubleword[0] = 1n;
const LOW = words[0] === 1 ? 0 : 1;

/** Bits 31:0, in two's complement. */
export function lowWord(value: bigint): number {
  doubleword[0] = value;
  return words[LOW];
}

/** Bits 63:32. */
export function highWord(value: bigint): number {
  doubleword[0] = value;
  return words[1 - LOW];
}

/** For a value that is a safe integer. */
export function toNumber(value: bigint): number {
  doubleword[0] = value;
  return (words[1 - LOW] | 0) * 0x1_0000_0000 + words[LOW];
}

export function toBigint(value: number): bigint {
  const high = Math.floor(value / 0x1_0000_0000);
  if (!(high >= -0x20_0000 && high <= 0x20_0000)) return BigInt(value);
  return fromWords(value, high);
}

/** In two's complement. */
export function fromWords(low: number, high: number): bigint {
  words[LOW] = low;
  words[1 - LOW] = high;
  return signedDoubleword[0];
}

const MASKS = new Array<bigint | undefined>(8193).fill(undefined);

/** `width` ones. */
export function maskOf(width: number): bigint {
  return width < MASKS.length ? (MASKS[width] ??= (1n << BigInt(width)) - 1n) : (1n << BigInt(width)) - 1n;
}

/** The low `width` bits, in two's complement. */
export function truncate(width: number, value: bigint): bigint {
  return width === 64 ? BigInt.asUintN(64, value) : value & maskOf(width);
}

/** As signed 32-bit numbers, the least significant first, and one to spare. */
export function splitWords(width: number, value: bigint): number[] {
  const split: number[] = [];
  for (let rest = value; split.length * 32 < width + 32; rest >>= 64n)
    split.push(lowWord(rest) | 0, highWord(rest) | 0);
  return split;
}
