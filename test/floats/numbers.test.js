import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flagNames } from '../../src/cases/flags.js';
import { FLOAT_FORMATS, floatText, realText } from '../../src/cases/floats/numbers.js';
import { Real } from '../../src/runtime/real.js';

test.each([
  ['double', 0x3ff8000000000000n, '1.5'],
  ['double', 0x8000000000000000n, '-0.0'],
  ['double', 1n, '5e-324'],
  ['double', 0x7fefffffffffffffn, '1.7976931348623157e+308'],
  ['double', 0x7ff0000000000001n, 'sNaN'],
  ['single', 0x3fcccccdn, '1.6'],
  ['single', 0xffc00000n, '-qNaN'],
  ['single', 0xff800000n, '-inf'],
  ['half', 0x7bffn, '65504.0'],
  ['half', 0x7c00n, 'inf'],
  ['alternative', 0x7c00n, '65536.0'],
  ['bfloat', 0x4049n, '3.140625'],
  ['e4m3', 0x7en, '448.0'],
  ['e4m3', 0x7fn, 'NaN'],
  ['e5m2', 0x7bn, '57344.0'],
  ['e5m2', 0x7dn, 'sNaN'],
  ['e5m2', 0x7en, 'qNaN'],
])('%s %s is %s', (format, bits, text) => expect(floatText(bits, FLOAT_FORMATS[format])).toBe(text));

test('the text of a single reads back as the same single', () => {
  const holds = (value) => {
    const [bits] = new Uint32Array(Float32Array.of(value).buffer);
    expect(Math.fround(Number(floatText(BigInt(bits), FLOAT_FORMATS.single)))).toBe(value);
  };
  fc.assert(fc.property(fc.float({ noNaN: true, noDefaultInfinity: true }), holds), {
    seed: 16,
    numRuns: 500,
  });
});

test.each([
  [214748365n, 1n, -27, '1.6000000014901161193...'],
  [-3n, 1n, -1, '-1.5'],
  [1n, 3n, 0, '0.33333333333333333333...'],
  [25n, 1n, 2, '100.0'],
  [1n, 1n, -10, '0.0009765625'],
  [1n, 1n, 100, '1.2676506002282294014...e30'],
  [1n, 1n, -20, '9.5367431640625e-7'],
  [1n, 1n, 2n ** 62n, `about 2^${2n ** 62n}`],
])('the real %s/%s * 2^%s is %s', (numerator, denominator, exponent, text) =>
  expect(realText(new Real(numerator, denominator, exponent))).toBe(text),
);

test('flags go by name', () => {
  expect(flagNames('fpsr', 0x08000011n)).toBe(' [QC IOC IXC]');
  expect(flagNames('fpcr', 0x03c00002n)).toBe(' [DN FZ RMode=RZ AH]');
  expect(flagNames('fpscr', 0x60000080n)).toBe(' [Z C IDC]');
  expect(flagNames('fpsr', 0n) + flagNames('x0', 1n)).toBe('');
});
