/** The edges of the standard library. The expected values are worked from the ASL Reference's definitions. */
import { expect, test } from 'vitest';
import { loadSpec, Oracle } from '../../src/index.js';

const oracle = new Oracle(await loadSpec([]));
const evaluate = (text) => oracle.exec(`let holds = ${text};\nprint holds;`).output;
const pair = (call, result, carry) => `${call}.item0 == '${result}' && ${call}.item1 == '${carry}'`;

test.each([
  "UInt('') == 0 && SInt('') == 0 && Len('') == 0 && BitCount('') == 0 && IsZero('') && IsOnes('')",
  "Zeros{0} == '' && Ones{0} == '' && ReplicateBit{0}(FALSE) == '' && Replicate{0}('10') == ''",
  "ZeroExtend{2}('') == '00' && Extend{0}('', TRUE) == '' && SignExtend{1}('1') == '1'",
  "LowestSetBit('') == 0 && HighestSetBit('') == -1 && CountLeadingZeroBits('') == 0",
  "CountLeadingSignBits('1') == 0 && CountLeadingSignBits('000') == 2 && CountLeadingSignBits('1101') == 1",
  "LSL('', 0) == '' && LSR('', 9) == '' && ROR('', 3) == '' && ROL('', 3) == '' && ROL('100', 0) == '100'",
  ...['LSL_C', 'LSR_C', 'ROR_C', 'ROL_C'].map((name) => pair(`${name}('', 3)`, '', '0')),
  pair("LSL_C('01', 2)", '00', '1'),
  pair("LSL_C('11', 2^70)", '00', '0'),
  pair("LSR_C('10', 2)", '00', '1'),
  pair("LSR_C('11', 2^70)", '00', '0'),
  pair("ASR_C('10', 2^70)", '11', '1'),
  pair("ASR_C('101', 2)", '111', '0'),
  pair("ROR_C('100', 3)", '100', '1'),
  pair("ROL_C('100', 2^70)", '001', '1'),
  "AlignDown('111', 1) == '110' && AlignUp('011', 2) == '100' && AlignUp('111', 3) == '000'",
  "AlignDownP2('', 0) == '' && AlignUpP2('', 0) == '' && AlignUpSize('', 1) == '' && IsAlignedSize('', 1)",
  'AlignUpSize(0, 3) == 0 && AlignDownSize(0, 3) == 0 && AlignUpP2(5, 0) == 5 && IsAlignedSize(-6, 3)',
  'FloorLog2(1) == 0 && CeilLog2(1) == 0 && CeilPow2(0) == 1 && !IsPow2(-4) && IsEven(0) && IsOdd(-1)',
  'RoundUp(0.0) == 0 && RoundDown(-0.5) == -1 && RoundTowardsZero(-0.5) == 0 && ILog2(-0.75) == -1',
  'SqrtRounded(0.0, 1) == 0.0 && SqrtRounded(4.0, 1) == 2.0 && SqrtRounded(2.0, 1) == 1.5',
  'SqrtRounded(2.0, 3) == 1.375 && SqrtRounded(0.25, 9) == 0.5 && SqrtRounded(9.0, 1) == 3.0',
])('%s', (text) => expect(evaluate(text)).toBe('TRUE'));

test.each([
  ...[
    'FloorLog2(0)',
    'CeilLog2(0)',
    'FloorPow2(0)',
    'CeilPow2(-1)',
    'ILog2(0.0)',
    'SqrtRounded(-1.0, 1)',
    'SqrtRounded(0.0, 0)',
  ],
  ...[
    'AlignUpSize(0, 0)',
    'AlignDownSize(-1, 2)',
    'IsAlignedSize(4, 0)',
    'AlignUpP2(1, -1)',
    "LowestSetBitNZ('0')",
  ],
  ...["HighestSetBitNZ('')", "CountLeadingSignBits('')", "Replicate{3}('10')", "ZeroExtend{1}('00')"],
  ...['LSL', 'LSR', 'ASR', 'ROR', 'ROL'].flatMap((name) => [`${name}('10', -1)`, `${name}_C('10', 0).item1`]),
])('%s fails', (text) => expect(() => evaluate(text)).toThrow(expect.objectContaining({ kind: 'runtime' })));
