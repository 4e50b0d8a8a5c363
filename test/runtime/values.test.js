/** Each operation against a model that shares nothing with it: plain BigInt, strings of digits, and fractions. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as bits from '../../src/runtime/bits.js';
import * as integer from '../../src/runtime/integer.js';
import * as real from '../../src/runtime/real.js';
import { extract, insert } from '../../src/runtime/slices.js';

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 20261221, numRuns: 1000 });

const nearPower = fc
  .tuple(
    fc.constantFrom(0n, 1n, 26n, 31n, 32n, 52n, 53n, 63n, 64n, 1023n, 1030n),
    fc.bigInt(-3n, 3n),
    fc.constantFrom(1n, -1n),
  )
  .map(([power, offset, sign]) => sign * ((1n << power) + offset));
const anyInteger = fc.oneof(nearPower, fc.bigInt(-(2n ** 70n), 2n ** 70n), fc.bigInt(-1000n, 1000n));
const held = (value) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);

test('integer arithmetic is exact, and each value has one representation', () =>
  holds(anyInteger, anyInteger, (a, b) => {
    expect(integer.add(held(a), held(b))).toBe(held(a + b));
    expect(integer.subtract(held(a), held(b))).toBe(held(a - b));
    expect(integer.multiply(held(a), held(b))).toBe(held(a * b));
    expect(integer.bitLength(held(a))).toBe(a === 0n ? 0 : a.toString(2).replace('-', '').length);
  }));

test('DIV rounds down, and MOD takes the sign of the divisor', () =>
  holds(anyInteger, anyInteger.filter(Boolean), (a, b) => {
    const rest = ((a % b) + b) % b;
    expect(integer.floorMod(held(a), held(b))).toBe(held(rest));
    expect(integer.floorDiv(held(a), held(b))).toBe(held((a - rest) / b));
  }));

test('shifts of integers', () =>
  holds(anyInteger, fc.integer({ min: -130, max: 130 }), (a, amount) => {
    expect(integer.shiftLeft(held(a), amount)).toBe(held(a << BigInt(amount)));
  }));

const width = fc.oneof(
  fc.integer({ min: 0, max: 70 }),
  fc.constantFrom(31, 32, 33, 64, 128, 256, 520, 2048, 2049, 9000),
);
const digitsOf = (count) =>
  fc.bigInt(0n, (1n << BigInt(count)) - 1n).map((n) => (n + (1n << BigInt(count))).toString(2).slice(1));
const anyDigits = width.chain(digitsOf);
const number = (digits) => BigInt(`0b0${digits}`);
const make = (digits) =>
  new bits.Bits(digits.length, digits.length > 32 ? number(digits) : Number(number(digits)));
const expectBits = (actual, digits) =>
  expect([actual.width, actual.value]).toEqual([digits.length, make(digits).value]);

test('slices read and write the digits that they name', () =>
  holds(
    anyDigits,
    fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(40), fc.nat())), { minLength: 1, maxLength: 8 }),
    (start, cuts) => {
      let [digits, value] = [start, make(start)];
      const history = [];
      for (const [a, b] of cuts) {
        const low = a % (digits.length + 1);
        const size = b % (digits.length - low + 1);
        const [from, to] = [digits.length - low - size, digits.length - low];
        expectBits(extract(value, low, size), digits.slice(from, to));
        expectBits(extract(make(start), low, size), start.slice(from, to));
        const flipped = digits.slice(from, to).replace(/./g, (digit) => 1 - digit);
        history.push([value, digits]);
        value = insert(value, low, size, make(flipped));
        digits = digits.slice(0, from) + flipped + digits.slice(to);
      }
      for (const [earlier, itsDigits] of [[value, digits], ...history]) expectBits(earlier, itsDigits);
    },
  ));

test('concatenation, extension, shifts and counts', () =>
  holds(anyDigits.filter(Boolean), anyDigits, fc.nat(80), (x, y, n) => {
    expectBits(bits.concat(make(x), make(y)), x + y);
    expectBits(bits.zeroExtend(make(x), x.length + n), '0'.repeat(n) + x);
    expectBits(bits.signExtend(make(x), x.length + n), x[0].repeat(n) + x);
    expectBits(bits.replicate(make(x), x.length * (n % 5)), x.repeat(n % 5));
    expectBits(bits.shiftLeft(make(x), n), (x + '0'.repeat(n)).slice(n));
    expectBits(bits.shiftRight(make(x), n), ('0'.repeat(n) + x).slice(0, x.length));
    expectBits(
      bits.invert(make(x)),
      x.replace(/./g, (digit) => 1 - digit),
    );
    expect(bits.signed(make(x))).toBe(held(number(x) - (x[0] === '1' ? 1n << BigInt(x.length) : 0n)));
    expect(bits.countOnes(make(x))).toBe(x.split('1').length - 1);
    expect(bits.lowestSetBit(make(x))).toBe(x.length - 1 - x.lastIndexOf('1'));
  }));

test('bits plus an integer wraps', () =>
  holds(anyDigits, anyInteger, (x, n) => {
    const modulus = 1n << BigInt(x.length);
    expectBits(
      bits.plus(make(x), held(n)),
      (((((number(x) + n) % modulus) + modulus) % modulus) + modulus).toString(2).slice(1),
    );
  }));

const fraction = fc.tuple(
  anyInteger,
  fc.oneof(
    fc.bigInt(1n, 1000n),
    fc.nat(400).map((n) => 1n << BigInt(n)),
  ),
);
const asReal = ([top, bottom]) => real.divide(real.fromInt(held(top)), real.fromInt(held(bottom)));
function expectFraction(actual, top, bottom) {
  const [shownTop, shownBottom = 1n] = real.format(actual).split('/').map(BigInt);
  expect(shownTop * bottom).toBe(top * shownBottom);
}

test('reals are exact fractions', () =>
  holds(fraction, fraction, ([a, b], [c, d]) => {
    const [x, y] = [asReal([a, b]), asReal([c, d])];
    expectFraction(real.add(x, y), a * d + c * b, b * d);
    expectFraction(real.multiply(x, y), a * c, b * d);
    if (c !== 0n) expectFraction(real.divide(x, y), a * d, b * c);
    expect(Math.sign(real.compare(x, y)) + 0).toBe(a * d < c * b ? -1 : a * d > c * b ? 1 : 0);
    expect(real.floor(x)).toBe(held((a - (((a % b) + b) % b)) / b));
  }));

test('a square root to odd brackets the true root', () =>
  holds(fc.bigInt(1n, 10n ** 20n), fc.integer({ min: 1, max: 60 }), (n, precision) => {
    const [top, bottom = 1n] = real
      .format(real.sqrtToOdd(real.fromInt(held(n)), precision))
      .split('/')
      .map(BigInt);
    if (top * top === n * bottom * bottom) return;
    // In units of the last place, an inexact root is odd and within one of the truth.
    const leading = BigInt((n.toString(2).length - 1) >> 1);
    const units = (top << BigInt(precision)) / (bottom << leading);
    const square = (count) => (count * count) << (2n * leading);
    const scaled = n << BigInt(2 * precision);
    expect([units % 2n, square(units - 1n) < scaled, scaled < square(units + 1n)]).toEqual([1n, true, true]);
  }));
