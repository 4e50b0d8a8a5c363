import fc from 'fast-check';
import { expect, test } from 'vitest';
import { errorOf } from '../support/asl.js';
import { bits, call, fromLanes, hex, holds, range, toLanes, unsigned } from '../support/helpers.js';

const widths = fc.constantFrom(8, 32, 64);
const { asIntN, asUintN } = BigInt;

test('a sum carries and overflows when it does not fit as unsigned and as signed', () => {
  holds(widths, unsigned(64), unsigned(64), unsigned(1), (width, x, y, carry) => {
    const plain = asUintN(width, x) + asUintN(width, y) + carry;
    const signed = asIntN(width, x) + asIntN(width, y) + carry;
    const sum = asUintN(width, plain);
    const flags = fromLanes(1, [
      signed !== asIntN(width, sum),
      plain !== sum,
      sum === 0n,
      asIntN(width, sum) < 0n,
    ]);
    const given = { x: bits(width, x), y: bits(width, y), carry: bits(1, carry) };
    expect(call('AddWithCarry(x, y, carry)', given)).toEqual([sum, flags]);
  });
});

test('after a subtraction, each condition is the comparison that it is named for', () => {
  for (const x of range(8).map(BigInt)) {
    for (const y of range(8).map(BigInt)) {
      const [, flags] = call("AddWithCarry(x, NOT y, '1')", { x: bits(3, x), y: bits(3, y) });
      const [a, b, difference] = [x, y, x - y].map((value) => asIntN(3, value));
      const even = [x === y, x >= y, difference < 0n, difference !== a - b, x > y, a >= b, a > b];
      const held = range(16).map((code) =>
        call('ConditionHolds(code)', { code: bits(4, code) }, { nzcv: hex(flags) }),
      );
      expect(held).toEqual([...even.flatMap((truth) => [truth, !truth]), true, true]);
    }
  }
});

test('a register is shifted or extended as its field says', () => {
  holds(unsigned(64), fc.constantFrom(32, 64), fc.nat(7), fc.nat(31), (x, width, code, amount) => {
    const [value, by, state] = [asUintN(width, x), BigInt(amount), { x5: hex(x) }];
    const shifts = [
      value << by,
      value >> by,
      asIntN(width, x) >> by,
      (value >> by) | (value << (BigInt(width) - by)),
    ];
    const given = { width, amount, code: bits(3, code) };
    expect(call('ShiftReg{width}(5, DecodeShift(code[1:0]), amount)', given, state)).toBe(
      asUintN(width, shifts[code & 3]),
    );
    const extended = (code < 4 ? asUintN : asIntN)(8 << (code & 3), x);
    expect(call('ExtendReg{width}(5, DecodeRegExtend(code), amount MOD 5)', given, state)).toBe(
      asUintN(width, extended << (by % 5n)),
    );
  });
});

test('logical immediates are the rotated runs of ones, repeated', () => {
  const masks = (n, imms, immr) =>
    call('DecodeBitMasks{64}(n, imms, immr, TRUE)', {
      n: bits(1, n),
      imms: bits(6, imms),
      immr: bits(6, immr),
    });
  holds(fc.integer({ min: 1, max: 6 }), fc.nat(), fc.nat(63), (log, seed, immr) => {
    const size = 2 ** log;
    const ones = 1 + (seed % (size - 1));
    const expected = fromLanes(
      1,
      range(64).map((i) => (i + immr) % size < ones),
    );
    expect(masks(size === 64, ((-2 * size) & 63) | (ones - 1), immr)[0]).toBe(expected);
  });
  for (const [n, imms] of [
    [1, 63],
    [0, 31],
    [0, 62],
    [0, 63],
  ])
    expect(errorOf(() => masks(n, imms, 0)).message).toMatch(/undefined/i);
});

test('the masks of a bitfield move select its field', () => {
  const masks = (imms, immr) => call(`DecodeBitMasks{32}('0', ${imms}[:6], ${immr}[:6], FALSE)`);
  expect(masks(11, 4)).toEqual([0xf00000ffn, 0xffn]); // UBFX #4, #8
  expect(masks(7, 28)).toEqual([0xff0n, 0xfffn]); // UBFIZ #4, #8
});

test.each([
  [0, 0b0100, 0x00a5000000a50000n],
  [1, 0b1010, 0xa500a500a500a500n],
  [0, 0b1100, 0x0000a5ff0000a5ffn],
  [0, 0b1101, 0x00a5ffff00a5ffffn],
  [0, 0b1110, 0xa5a5a5a5a5a5a5a5n],
  [1, 0b1110, 0xff00ff0000ff00ffn],
  [0, 0b1111, 0xc1280000c1280000n], // -10.5
  [1, 0b1111, 0xc025000000000000n],
])('the vector immediate 0xa5 expands with op %i and cmode %i', (op, cmode, expected) => {
  expect(call('AdvSIMDExpandImm(op, cmode, 0xa5[:8])', { op: bits(1, op), cmode: bits(4, cmode) })).toBe(
    expected,
  );
});

test('saturation gives the nearest value in range, and says when that is another', () => {
  for (const value of [-300, -129, -128, -1, 0, 127, 128, 255, 256]) {
    for (const [name, least, most] of [
      ['Signed', -128, 127],
      ['Unsigned', 0, 255],
    ]) {
      const nearest = Math.min(Math.max(value, least), most);
      const expected = [BigInt(nearest & 255), nearest !== value];
      expect(call(`${name}SatQ{8}(value)`, { value })).toEqual(expected);
      expect(call(`${name}Sat{8}(value)`, { value })).toBe(expected[0]);
      expect(call('SatQ(value, 8, u)', { value, u: least === 0 }, { dialect: 'asl0' })).toEqual(expected);
    }
  }
});

test('a rounding shift takes halves upwards', () => {
  holds(
    fc.integer({ min: -999, max: 999 }),
    fc.integer({ min: 1, max: 12 }),
    fc.boolean(),
    (value, shift, round) => {
      const expected = (round ? Math.round : Math.floor)(value / 2 ** shift);
      expect(call('RShr(value, shift, round)', { value, shift, round })).toBe(BigInt(expected));
    },
  );
});

test('bits are gathered, scattered, grouped and reversed', () => {
  holds(unsigned(16), unsigned(16), (x, mask) => {
    const [digits, selects] = [x, mask].map((value) => toLanes(1, 16, value));
    const [chosen, others] = [1n, 0n].map((wanted) => digits.filter((_, i) => selects[i] === wanted));
    const supply = [...digits];
    const given = { x: bits(16, x), mask: bits(16, mask) };
    expect(
      call('(BitExtract(x, mask), BitGroup(x, mask), BitDeposit(x, mask), BitReverse(x))', given),
    ).toEqual(
      [chosen, [...chosen, ...others], selects.map((bit) => bit && supply.shift()), digits.toReversed()].map(
        (lanes) => fromLanes(1, lanes),
      ),
    );
  });
});
