import { expect, test } from 'vitest';
import { asl } from '../support/cli.js';

test.each([
  ["UInt('1':'01')", '5'],
  ["UInt('1'::'01')", '5'],
  ['-7 DIVRM 2', '-4'],
  ['2^70', '1180591620717411303424'],
  ['0x1234<11:4>', '0x23'],
  ['5[2:0]', "'101'"],
])('eval %s', (expression, value) => {
  expect(asl(['eval', expression])).toMatchObject({ status: 0, stdout: `${value}\n` });
});
