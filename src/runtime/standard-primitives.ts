/** The part of the standard library that is too hot, or too basic, to write in ASL. */
import * as bits from './bits.js';
import type { Bits } from './bits.js';
import { fail } from './failure.js';
import * as integer from './integer.js';
import type { Int } from './integer.js';
import { spend } from './limits.js';
import { primitives, type Primitives } from './primitive.js';
import * as real from './real.js';
import type { Real } from './real.js';
import type { RecordValue } from './value.js';

export const standardPrimitives: Primitives = new Map(
  primitives(true, {
    UInt: bits.unsigned,
    SInt: bits.signed,
    Len: (x: Bits) => x.width,
    Zeros: (width: Int) => bits.zeros(bits.validWidth(width)),
    Ones: (width: Int) => bits.ones(bits.validWidth(width)),
    IsZero: bits.isZero,
    IsOnes: (x: Bits) => bits.isZero(bits.invert(x)),
    ZeroExtend: bits.zeroExtend,
    SignExtend: bits.signExtend,
    Replicate: (x: Bits, width: Int) => bits.replicate(x, bits.validWidth(width)),
    LSL: (x: Bits, shift: Int) => bits.shiftLeft(x, integer.shiftAmount(shift)),
    LSR: (x: Bits, shift: Int) => bits.shiftRight(x, integer.shiftAmount(shift)),
    BitCount: bits.countOnes,
    HighestSetBit: bits.highestSetBit,
    LowestSetBit: bits.lowestSetBit,

    FloorLog2: (x: Int) => (x > 0 ? integer.bitLength(x) - 1 : fail(`${integer.brief(x)} has no logarithm`)),
    Real: real.fromInt,
    RoundDown: real.floor,
    ILog2: real.floorLog2,
    SqrtRounded: (x: Real, fractionBits: Int) => {
      if (x.numerator < 0n) fail('a negative number has no square root');
      if (fractionBits <= 0) fail('SqrtRounded needs a positive precision');
      if (x.numerator === 0n) return x;
      integer.reserve(2 * Number(fractionBits));
      return real.sqrtToOdd(x, Number(fractionBits));
    },
    KindOfException: (caught: RecordValue) => caught.shape.name,
    AsciiStr: (code: Int) =>
      code >= 0 && code <= 127 ? String.fromCharCode(Number(code)) : fail('not an ASCII code'),
    HexStr: (x: Int) => {
      spend(integer.bitLength(x) >>> 5);
      return x < 0 ? `-0x${(-x).toString(16)}` : `0x${x.toString(16)}`;
    },
  }),
);
