import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  bits,
  call,
  changesBy,
  fromLanes,
  hex,
  holds,
  range,
  toLanes,
  unsigned,
} from '../support/helpers.js';

/** Byte c of row r holds 16r + c. */
const ZA = {
  sm: 1,
  za: 1,
  ...Object.fromEntries(
    range(16).map((r) => [
      `za[${r}]`,
      hex(
        fromLanes(
          8,
          range(16).map((c) => 16 * r + c),
        ),
      ),
    ]),
  ),
};

test('a tile of words takes every fourth row of ZA', () => {
  expect(call('ZAslice{128}(1, 32, FALSE, 2)', {}, ZA)).toBe(BigInt(ZA['za[9]']));
  expect(call('ZAslice{128}(1, 32, TRUE, 2)', {}, ZA)).toBe(0xdbdad9d8_9b9a9998_5b5a5958_1b1a1918n);
  expect(call('ZAtile{512}(3, 32)', {}, ZA)).toBe(
    fromLanes(
      128,
      [3, 7, 11, 15].map((r) => ZA[`za[${r}]`]),
    ),
  );
});

test('a write to a slice or a tile changes those elements alone', () => {
  const value = bits(128, (2n << 64n) | 1n);
  expect(changesBy('ZAslice{128}(5, 64, TRUE, 1) = value;', { value }, ZA)).toEqual({
    'za[5]': '0x15756555453525150',
    'za[13]': '0x2d7d6d5d4d3d2d1d0',
  });
  expect(changesBy('ZAtile{256}(2, 64) = Zeros{128} :: value;', { value }, ZA)).toEqual({
    'za[2]': '0x20000000000000001',
    'za[10]': '0x0',
  });
});

test('a write to the upper part of V keeps the lower, and either clears the rest of Z', () => {
  const state = { vl: 256, z3: hex(fromLanes(64, [1, 2, 3, 4])) };
  expect(call('(Vpart{64}(3, 0), Vpart{64}(3, 1))', {}, state)).toEqual([1n, 2n]);
  expect(changesBy('Vpart{64}(3, 0) = 9[:64];', {}, state)).toEqual({ z3: '0x9' });
  expect(changesBy('Vpart{64}(3, 1) = 9[:64];', {}, state)).toEqual({ z3: '0x90000000000000001' });
});

test('a matrix product adds dot products of bytes to words, which wrap', () => {
  holds(unsigned(128), unsigned(128), unsigned(128), fc.boolean(), fc.boolean(), (sums, a, b, ua, ub) => {
    const bytes = (vector, isUnsigned) =>
      toLanes(8, 16, vector).map((x) => (isUnsigned ? x : BigInt.asIntN(8, x)));
    const [rows, columns] = [bytes(a, ua), bytes(b, ub)];
    const expected = toLanes(32, 4, sums).map((start, cell) =>
      range(8).reduce((sum, k) => sum + rows[8 * (cell >> 1) + k] * columns[8 * (cell & 1) + k], start),
    );
    const given = { sums: bits(128, sums), a: bits(128, a), b: bits(128, b), ua, ub };
    expect(call('MatMulAdd(sums, a, b, ua, ub)', given)).toBe(fromLanes(32, expected));
  });
});

test('the estimates are the nearest nine bits at the middle of each interval', () => {
  for (const top of range(512)) {
    const fixed = (value) => BigInt(Math.round(256 * value)) << 23n;
    const middle = (top + 0.5) / 512;
    const coarse = top < 256 ? middle : (top | 1) / 512;
    expect(
      call('(UnsignedRecipEstimate(x), UnsignedRSqrtEstimate(x))', { x: bits(32, top * 2 ** 23 + 77) }),
    ).toEqual([
      top < 256 ? 0xffffffffn : fixed(1 / middle),
      top < 128 ? 0xffffffffn : fixed(1 / Math.sqrt(coarse)),
    ]);
  }
});

test("ASL0's elements are read and written in place", () => {
  const asl0 = { dialect: 'asl0', x0: '0x44332211' };
  expect(changesBy('Elem[X[0, 64], 1, 16] = Elem[X[0, 64], 0, 16];', {}, asl0)).toEqual({ x0: '0x22112211' });
  expect(changesBy('ElemP[X[0, 64], 1, 32] = ElemP[X[0, 64], 2, 8];', {}, asl0)).toEqual({
    x0: '0x44332201',
  });
  expect(call('Reduce(ReduceOp_ADD, X[0, 64], 8)', {}, asl0)).toBe(0xaan);
});
