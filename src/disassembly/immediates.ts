/** Operands that are numbers or labels. */
import { Bits } from '../runtime/bits.js';
import { numberOf, rangeIn } from './encoded.js';
import { hex, type Question, type Rule } from './rule.js';
import type { Operand } from './template.js';

const ELEMENT_BITS = new Map([...'BHSD'].map((letter, i) => [letter, 8 << i]));
const PAGE = 4096n;

export function decimal(value: number | undefined): Operand | undefined {
  return value === undefined ? undefined : { text: String(value), value };
}

/** A constant that is small, or just below zero, reads best in decimal. */
function constant(value: bigint, width: number): Operand {
  const signed = BigInt.asIntN(width, value);
  return {
    text: signed >= -0x10000n && signed < 0x10000n ? String(signed) : hex(BigInt.asUintN(width, value)),
  };
}

export function labelAt(target: bigint, width = 64): Operand {
  const wrapped = BigInt.asUintN(width, target);
  return { text: `0x${wrapped.toString(16)}`, target: wrapped };
}

function label(question: Question): Operand | undefined {
  const { address, words } = question;
  const offset = numberOf(question);
  if (offset === undefined) return undefined;
  if (address === undefined) return { text: `#${offset}` };
  return labelAt(
    (/from the page address/.test(words) ? address - (address % PAGE) : address) + BigInt(offset),
  );
}

/** Eight bits: a sign, an exponent from -3 to 4, and sixteenths above 1. */
export function smallFloat(bits: number): Operand {
  const value = (bits & 0x80 ? -1 : 1) * (1 + (bits & 15) / 16) * 2 ** ((((bits >> 4) & 7) ^ 4) - 3);
  return { text: Number.isInteger(value) ? value.toFixed(1) : String(value) };
}

function bitmask({ decoded, operand }: Question): Operand | undefined {
  const mask = decoded('imm');
  if (!(mask instanceof Bits)) return undefined;
  const width = ELEMENT_BITS.get(operand('<T>')?.text ?? '') ?? mask.width;
  return { text: hex(BigInt.asUintN(width, BigInt(mask.value))) };
}

/** An operand of an alias that no field holds, such as the width of a bitfield. */
function implied(question: Question): Operand | undefined {
  const low = rangeIn(question.words)?.low;
  const [, limit, other] = /range \d+ to (\d\d?)(?:-(<\w+>))?[.,]/.exec(question.words) ?? [];
  const high = Number(limit) - (other ? (question.operand(other)?.value ?? NaN) : 0);
  if (low === undefined || !(high >= low && low >= 0)) return undefined;
  return decimal(question.solved(Array.from({ length: high - low + 1 }, (_, i) => low + i)));
}

export const IMMEDIATE_RULES: readonly Rule[] = [
  {
    fits: /(?:with implicit value|^is the [a-z ]+ offset) (\d+)\.$/i,
    derive: (_, [, value]) => decimal(Number(value)),
  },
  { fits: /^is the program label/i, derive: label },
  {
    fits: /floating-point (?:constant|immediate).* 3-bit exponent.*encoded in (?:the )?"([^"]+)"/,
    derive: ({ read }, [, fields]) =>
      read(fields)?.width === 8 ? smallFloat(read(fields)!.value) : undefined,
  },
  { fits: /\bbitmask\b/, derive: bitmask },
  {
    fits: /immediate '([a-h]{64})', encoded in "a:b:c:d:e:f:g:h"/,
    derive({ read }, [, letters]) {
      const digits = [...letters].map((letter) => read(letter)?.value ?? '?').join('');
      return /^[01]+$/.test(digits) ? { text: hex(BigInt(`0b${digits}`)) } : undefined;
    },
  },
  {
    fits: /a (32|64)-bit immediate(, the bitwise inverse of)? which can be encoded in "(imm16):(hw)"/,
    derive({ read }, [, width, inverse, ...fields]) {
      const [halfword, position] = fields.map((field) => read(field)?.value);
      if (halfword === undefined || position === undefined || position * 16 >= Number(width))
        return undefined;
      const value = BigInt(halfword) << BigInt(16 * position);
      return constant(inverse ? ~value : value, Number(width));
    },
  },
  {
    fits: /^(.*\.) Restricted to the range [\w ]+, encoded in "([^"]+)", when (<\w+>) is (.*)\.$/,
    derive(question, [, usually, fields, other, names]) {
      const name = question.operand(other)?.text;
      if (name === undefined) return undefined;
      const restricted = names.split(/,? or |, /).includes(name);
      return decimal(restricted ? question.read(fields)?.value : numberOf({ ...question, words: usually }));
    },
  },
  { fits: ({ words }) => !/\bencoded\b|" field/.test(words), derive: implied },
  { fits: () => true, derive: (question) => decimal(numberOf(question)) },
];
