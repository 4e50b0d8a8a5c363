/** The standard library's primitives, for operands of which at least one is unknown. The others are called. */
import * as bits from '../../runtime/bits.js';
import type { Builder } from '../residual/builder.js';
import { Fallback } from '../residual/fallback.js';
import type { BitsOperand, IntOperand } from '../residual/term.js';
import * as bitvectors from './bitvectors.js';
import { checked, integerTerm } from './integers.js';
import { within } from './ranges.js';
import * as reals from './reals.js';
import type { Symbolic } from './symbolic.js';
import { zeroExtend } from './vectors.js';

function widened(value: BitsOperand, width: number): number {
  if (width < value.width) throw new Fallback('an extension to fewer bits');
  return bits.validWidth(width);
}

function counting(op: string, least: number, belowWidth: number) {
  return (code: Builder, x: BitsOperand): IntOperand =>
    integerTerm(code, op, [x], within(BigInt(least), BigInt(x.width - belowWidth)));
}

/** By the key of `standardPrimitives`. A width among the operands is known. */
export const PRIMITIVE_FOLDS: Record<
  string,
  ((code: Builder, ...operands: never[]) => Symbolic) | undefined
> = {
  UInt: bitvectors.unsigned,
  SInt: bitvectors.signed,
  Len: (_, x: BitsOperand) => x.width,
  IsZero: (code, x: BitsOperand) => bitvectors.equal(code, x, bits.zeros(x.width)),
  IsOnes: (code, x: BitsOperand) => bitvectors.equal(code, x, bits.ones(x.width)),
  ZeroExtend: (_, x: BitsOperand, width: number) => zeroExtend(x, widened(x, width)),
  SignExtend: (code, x: BitsOperand, width: number) => bitvectors.signExtend(code, x, widened(x, width)),
  Replicate: (code, x: BitsOperand, width: number) => {
    if (widened(x, width) % x.width !== 0) throw new Fallback('copies that do not fill the width');
    return bitvectors.replicate(code, x, width);
  },
  LSL: (code, x: BitsOperand, by: IntOperand) => bitvectors.shift(code, 'shl', x, checked(code, by, 0)),
  LSR: (code, x: BitsOperand, by: IntOperand) => bitvectors.shift(code, 'shr', x, checked(code, by, 0)),
  BitCount: counting('bitCount', 0, 0),
  HighestSetBit: counting('highestSetBit', -1, 1),
  LowestSetBit: counting('lowestSetBit', 0, 0),
  Real: (_, x: IntOperand) => reals.scaled(x, 0),
  RoundDown: reals.floor,
  ILog2: reals.floorLog2,
};
