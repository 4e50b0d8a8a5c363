import { describe, expect, test } from 'vitest';
import { errorOf, valueOf } from '../support/asl.js';

describe.each(['asl0', 'asl1'])('in both dialects: %s', (dialect) => {
  test.each([
    ['1 + 2 * 3', '7'],
    ['2^100', '1267650600228229401496703205376'],
    ['9007199254740991 + 2', '9007199254740993'],
    ['(2^64 + 5) - 2^64 == 5', 'TRUE'],
    ['(-7) MOD 3', '2'],
    ['(-7) >> 1', '-4'],
    ['0x1_00', '256'],
    ['1.0 / 3.0 + 1.0 / 6.0', '1/2'],
    ['0.1 + 0.2 == 0.3', 'TRUE'],
    ['2.0^(-1074) > 0.0', 'TRUE'],
    ['2.0^(2^62) > 1.0', 'TRUE'],
    ['RoundDown(-2.5)', '-3'],
    ['RoundUp(-2.5)', '-2'],
    ['RoundTowardsZero(-2.5)', '-2'],
    ['ILog2(0.3)', '-2'],
    ['SqrtRounded(2.0, 4)', '23/16'],
    ['SqrtRounded(0.25, 4)', '1/2'],
    ["'1111 1111' + 1", '0x00'],
    ["'0000' - '0001'", '0xf'],
    ["NOT '101'", "'010'"],
    ["SInt('100')", '-4'],
    ["'1011' IN {'0xxx', '1x11'}", 'TRUE'],
    ["'1011' == '1x0x'", 'FALSE'],
    ['5 IN {1..4, 6}', 'FALSE'],
    ['!5 IN {1..4}', 'TRUE'],
    ['(1, TRUE) IN {(1, FALSE), (-, TRUE)}', 'TRUE'],
    ['if 1 > 2 then 10 elsif 2 > 1 then 20 else 30', '20'],
    ['FALSE && 1 DIV 0 == 1', 'FALSE'],
    ["ROR('0011', 1)", '0x9'],
    ["ASR('1000', 70)", '0xf'],
    ["LSL_C('0110', 2)", "(0x8, '1')"],
    ["CountLeadingSignBits('1110')", '2'],
    ['CeilLog2(9)', '4'],
  ])('%s is %s', (expression, value) => expect(valueOf(dialect, expression)).toBe(value));

  test.each([
    ["'101' == '10'", 'runtime', 'width mismatch: bits(3) and bits(2)'],
    ["'101' AND '10'", 'runtime', 'width mismatch: bits(3) and bits(2)'],
    ["'101' IN {'1x'}", 'runtime', 'width mismatch: bits(3) and bits(2)'],
    ['1 MOD 0', 'runtime', 'division by zero'],
    ['1.0 / 0.0', 'runtime', 'division by zero'],
    ['2^(-1)', 'runtime', 'cannot be negative'],
    ["'1' == 2", 'type', "'==' does not apply to bits and integer"],
    ['UInt(5)', 'unsupported', "no definition of 'UInt' takes (integer)"],
    ['Uint(5)', 'unsupported', "the function 'Uint' is not defined"],
    ['if 1 then 2 else 3', 'type', 'expected boolean, found integer'],
    ['1 +', 'syntax', 'expected an expression'],
  ])('%s is refused', (expression, kind, message) => {
    expect(errorOf(() => valueOf(dialect, expression))).toMatchObject({
      kind,
      message: expect.stringContaining(message),
    });
  });
});

test.each([
  ['-7 DIV 2', '-4'],
  ['7 DIV -2', '-4'],
  ['7 MOD -2', '-1'],
  ['-7 QUOT 2', '-3'],
  ['-7 REM 2', '-1'],
  ['13 - 13 MOD 4', '12'],
  ['10 - 3 - 2', '5'],
  ['-2^2', '-4'],
  ['12 << -2', '3'],
  ["'10':'01':'1'", "'10011'"],
  ["UInt('1':'01') + 1", '6'],
  ['0xabc<11:8, 3:0>', '0xac'],
  ['0xabc<4+:4>', '0xb'],
  ['(-1)<69:66>', '0xf'],
  ["0xf0<UInt(7<2:0>)>=='1'", 'TRUE'],
  ['0xf0<7:8 >> 1>', '0xf'],
  ['(1 < 2, 4 > 3)', '(TRUE, TRUE)'],
  ['(1<2, 4>3)', '(TRUE, TRUE)'],
  ['16>>2>=4', 'TRUE'],
  ["'1100' EOR '1010'", '0x6'],
  ["ZeroExtend('1', 8)", '0x01'],
  ["SignExtend('10', 8)", '0xfe'],
  ["Extend('10', 4, FALSE)", '0xe'],
  ["Replicate('10', 4)", '0xaa'],
  ['bits(12) UNKNOWN', '0x000'],
])('ASL0: %s is %s', (expression, value) => expect(valueOf('asl0', expression)).toBe(value));

test.each([
  ['-7 DIVRM 2', '-4'],
  ["'10' :: '01'", '0x9'],
  ['0xabc[1*:4]', '0xb'],
  ['0xabc[:4]', '0xc'],
  ["Replicate{8}('10')", '0xaa'],
  ["'110' IN {'1(0)0'}", 'TRUE'],
  ['3 IN {<= 2, >= 4}', 'FALSE'],
  ['3 IN !{1, 2}', 'TRUE'],
  ['FALSE ==> 1 DIV 0 == 0', 'TRUE'],
  ['"n=" ++ 3 ++ TRUE', 'n=3TRUE'],
  ['(1, (2, 3)).item1.item0', '2'],
  ['3 as integer{1..4}', '3'],
  ['ARBITRARY: integer{-9..-3, 5}', '-3'],
])('ASL1: %s is %s', (expression, value) => expect(valueOf('asl1', expression)).toBe(value));

test.each([
  ['7 DIV 2', 'runtime', 'is not exact'],
  ['7 MOD -2', 'runtime', 'must be positive'],
  ['1 << -1', 'runtime', 'cannot be negative'],
  ["'1010'[4]", 'runtime', 'bit 4 is outside bits(4)'],
  ["ZeroExtend{2}('101')", 'runtime', 'cannot be extended'],
  ['5 as integer{1..4}', 'runtime', '5 is not in integer{1..4}'],
  ['1 - 2 - 3', 'syntax', 'without parentheses'],
  ['TRUE && TRUE || TRUE', 'syntax', 'without parentheses'],
  ['Zeros{}', 'syntax', 'can be left out only'],
  ['Zeros()', 'type', "nothing gives the width 'N'"],
])('ASL1: %s is refused', (expression, kind, message) => {
  expect(errorOf(() => valueOf('asl1', expression))).toMatchObject({
    kind,
    message: expect.stringContaining(message),
  });
});
