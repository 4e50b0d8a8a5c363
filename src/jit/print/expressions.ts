/** Residual terms as ASL1 expressions. */
import { Bits, signed } from '../../runtime/bits.js';
import type { Int } from '../../runtime/integer.js';
import * as real from '../../runtime/real.js';
import { Real } from '../../runtime/real.js';
import { nameOfCall } from '../fold/calls.js';
import { isNatural } from '../fold/ranges.js';
import { slice, wholeTerm, withoutLeadingZeros } from '../fold/vectors.js';
import {
  Term,
  Vector,
  type BitsOperand,
  type IntOperand,
  type Piece,
  type Scalar,
} from '../residual/term.js';

/** An `open` text needs parentheses to be an operand. */
export interface Text {
  readonly text: string;
  readonly open?: boolean;
}

export interface Names {
  /** A variable's name, or the term written out. */
  term(term: Term): Text;
  /** A shorter way to say a slice of the term, if there is one. */
  part(term: Term, low: number, width: number): string | undefined;
  isLabel(text: string): boolean;
}

const open = (text: string): Text => ({ text, open: true });
export const closed = ({ text, open }: Text): string => (open ? `(${text})` : text);

export function bitRange(low: number, width: number): string {
  return width === 1 ? `[${low}]` : `[${low + width - 1}:${low}]`;
}

function constantBits({ width, value }: Bits): string {
  if (width <= 8) return `'${width === 0 ? '' : value.toString(2).padStart(width, '0')}'`;
  return value > 0 ? `0x${value.toString(16)}[${width - 1}:0]` : `Zeros{${width}}`;
}

function printInteger(value: Int): string {
  return value > 0xffff ? `0x${value.toString(16)}` : String(value);
}

function constantReal(value: Real): Text {
  const [above, below] = real.format(value).split('/');
  if (above.length + (below?.length ?? 0) < 20)
    return below ? open(`${above}.0 / ${below}.0`) : { text: `${above}.0`, open: value.numerator < 0n };
  return open(`(${value.numerator}.0 / ${value.denominator}.0) * (2.0 ^ ${value.exponent})`);
}

export function printValue(names: Names, value: Scalar): Text {
  if (value instanceof Term) return names.term(value);
  if (value instanceof Vector) return printVector(names, value);
  if (value instanceof Bits) return { text: constantBits(value) };
  if (value instanceof Real) return constantReal(value);
  if (typeof value === 'boolean') return { text: value ? 'TRUE' : 'FALSE' };
  if (typeof value === 'string') return { text: names.isLabel(value) ? value : JSON.stringify(value) };
  return { text: printInteger(value), open: value < 0 };
}

function printVector(names: Names, value: Vector): Text {
  const lower = withoutLeadingZeros(value);
  if (value.width - lower.width > 8)
    return { text: `ZeroExtend{${value.width}}(${printVector(names, lower).text})` };
  const printPiece = ({ source, low, width }: Piece): Text => {
    if (source instanceof Bits) return { text: constantBits(source) };
    const part = names.part(source, low, width);
    if (part) return { text: part };
    const isWhole = wholeTerm(new Vector(width, [{ source, low, width }]));
    return isWhole ? names.term(source) : { text: closed(names.term(source)) + bitRange(low, width) };
  };
  const parts = value.pieces.map(printPiece).reverse();
  return parts.length === 1 ? parts[0] : open(parts.map(closed).join(' :: '));
}

const INFIX: Record<string, string> = {
  'bits and': 'AND', 'bits or': 'OR', xor: 'XOR', and: '&&', or: '||', add: '+', sub: '-', mul: '*', eq: '==', lt: '<',
}; // prettier-ignore

const FUNCTIONS: Record<string, string> = {
  'bits shl': 'LSL', 'bits shr': 'LSR', unsigned: 'UInt', signed: 'SInt',
  bitCount: 'BitCount', highestSetBit: 'HighestSetBit', lowestSetBit: 'LowestSetBit',
}; // prettier-ignore

/** Of bitvectors, `(UInt(a) + UInt(b))[63:0]` is `a + b`. */
function asBitsArithmetic(
  names: Names,
  value: IntOperand,
  width: number,
  isInlined: (term: Term) => boolean,
): Text | undefined {
  if (!(value instanceof Term)) return printValue(names, value);
  if (!isInlined(value)) return undefined;
  if (value.op === 'unsigned' || value.op === 'signed') {
    const source = value.args[0] as BitsOperand;
    if (source.width >= width) return printValue(names, slice(source, 0, width));
    return {
      text: `${value.op === 'signed' ? 'Sign' : 'Zero'}Extend{${width}}(${printValue(names, source).text})`,
    };
  }
  if ((value.op !== 'add' && value.op !== 'sub') || !(value.args[0] instanceof Term)) return undefined;
  const [a, b] = value.args.map((arg) => asBitsArithmetic(names, arg as IntOperand, width, isInlined));
  return a && b && open(`${closed(a)} ${INFIX[value.op]} ${closed(b)}`);
}

function withOffset(base: string, offset: Int): Text {
  return open(`${base} ${offset < 0 ? '-' : '+'} ${printInteger(offset < 0 ? -offset : offset)}`);
}

export function printTerm(names: Names, term: Term, isInlined: (term: Term) => boolean): Text {
  const { op, sort } = term;
  const width = sort.kind === 'bits' ? sort.width : 0;
  const texts = term.args.map((arg) => printValue(names, arg));
  const [a, b, c] = texts.map(closed);
  const infix = INFIX[`${sort.kind} ${op}`] ?? INFIX[op];
  const [, addend] = term.args;
  if (addend instanceof Bits && (op === 'add' || op === 'sub'))
    return withOffset(a, op === 'add' ? signed(addend) : -signed(addend));
  if (op === 'add' && typeof addend === 'number') return withOffset(a, addend);
  if (infix) return open(`${a} ${infix} ${b}`);
  const name = FUNCTIONS[`${sort.kind} ${op}`] ?? FUNCTIONS[op];
  if (name) return { text: `${name}(${texts.map(({ text }) => text).join(', ')})` };
  const natural =
    term.args.length > 1 &&
    sort.kind === 'integer' &&
    op !== 'select' &&
    op !== 'call' &&
    isNatural(term.args[1] as IntOperand);
  switch (op) {
    case 'same':
      return texts[0];
    case 'not':
      return negated(names, term.args[0] as Term, isInlined);
    case 'invert':
      return open(`NOT ${a}`);
    case 'select':
      return open(`if ${texts[0].text} then ${b} else ${c}`);
    case 'signExtend':
      return { text: `SignExtend{${width}}(${texts[0].text})` };
    case 'ofInteger':
      return (
        asBitsArithmetic(names, term.args[0] as Term, width, isInlined) ?? { text: a + bitRange(0, width) }
      );
    case 'extract':
      return { text: `${a}[${b} +: ${width}]` };
    case 'insert': {
      const mask = `LSL(ZeroExtend{${width}}(Ones{${(term.args[2] as BitsOperand).width}}), ${b})`;
      return open(`(${a} AND NOT ${mask}) OR LSL(ZeroExtend{${width}}(${c}), ${b})`);
    }
    case 'shl':
      return natural ? open(`${a} << ${b}`) : { text: `RoundDown(Real(${a}) * (2.0 ^ ${b}))` };
    case 'shr':
      return natural ? open(`${a} >> ${b}`) : { text: `RoundDown(Real(${a}) / (2.0 ^ ${b}))` };
    case 'div':
      return natural ? open(`${a} DIVRM ${b}`) : { text: `RoundDown(Real(${a}) / Real(${b}))` };
    case 'mod':
      return open(natural ? `${a} MOD ${b}` : `${a} - ${b} * RoundDown(Real(${a}) / Real(${b}))`);
    case 'quot':
      return { text: `RoundTowardsZero(Real(${a}) / Real(${b}))` };
    case 'rem':
      return open(`${a} - ${b} * RoundTowardsZero(Real(${a}) / Real(${b}))`);
    case 'load':
      return { text: `Mem{${width}}(${texts[0].text})` };
    case 'arbitrary':
      return open(`ARBITRARY : bits(${width})`);
    default:
      return printCall(nameOfCall(term), texts);
  }
}

export function negated(names: Names, test: Term, isInlined: (term: Term) => boolean): Text {
  const opposite = isInlined(test) ? { eq: '!=', lt: '>=' }[test.op] : undefined;
  if (opposite) return open(test.args.map((arg) => closed(printValue(names, arg))).join(` ${opposite} `));
  return isInlined(test) && test.op === 'not'
    ? printValue(names, test.args[0])
    : { text: `!${closed(names.term(test))}` };
}

function printCall(name: string, texts: readonly Text[]): Text {
  const [a, b, c, d] = texts.map(closed);
  const scale = (mantissa: string, exponent: string): string => `Real(${mantissa}) * (2.0 ^ ${exponent})`;
  const sign = (x: string, y: string): Text =>
    open(`if ${x} < ${y} then -1 else (if ${x} > ${y} then 1 else 0)`);
  if (name === 'Scale') return open(scale(a, b));
  if (name === 'BitLength') return open(`FloorLog2(Abs(${a})) + 1`);
  if (name === 'Compare') return sign(a, b);
  if (name === 'CompareScaled') return sign(`(${scale(a, b)})`, `(${scale(c, d)})`);
  if (/^\w/.test(name)) return { text: `${name}(${texts.map(({ text }) => text).join(', ')})` };
  return open(b === undefined ? `${name}${a}` : `${a} ${name} ${b}`);
}
