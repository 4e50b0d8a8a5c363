/**
 * A32 and T32. Their pages often refer to the Architecture Reference Manual for an operand, so many of these rules
 * take it from the variable in which every decode keeps it.
 */
import { Bits } from '../runtime/bits.js';
import { CONDITIONS, listedItem } from './choices.js';
import { rangeIn } from './encoded.js';
import { evaluate } from './formula.js';
import { decimal, labelAt, smallFloat } from './immediates.js';
import { coreRegister } from './registers.js';
import { ABSENT, hex, type Question, type Rule } from './rule.js';
import type { Operand } from './template.js';

const ALWAYS = 14;
const REPEATS = [1, 0x00010001, 0x01000100, 0x01010101];

function integer({ decoded }: Question, name: string): number | undefined {
  const value = decoded(name);
  return value instanceof Bits ? Number(value.value) : typeof value === 'number' ? value : undefined;
}

function named(...symbols: string[]): Rule['fits'] {
  return ({ symbol }) => symbols.includes(symbol);
}

function from(first: number, count: number): number[] {
  return Array.from({ length: Math.min(count, 32) }, (_, i) => first + i);
}

function condition({ read, isa, it = 0 }: Question): Operand {
  const code = read('cond')?.value ?? (isa === 't32' && it & 15 ? it >> 4 : ALWAYS);
  return code >= ALWAYS ? ABSENT : { text: CONDITIONS[code] };
}

/** A letter of IT's mask, which ends at its lowest 1. */
function thenOrElse({ read }: Question, [, bit]: readonly string[]): Operand | undefined {
  const [mask, first] = [read('mask')?.value, read('firstcond')?.value];
  if (mask === undefined || first === undefined) return undefined;
  if (mask % 2 ** Number(bit) === 0) return ABSENT;
  return { text: ((mask >> Number(bit)) ^ first) & 1 ? 'E' : 'T' };
}

function label(question: Question): Operand | undefined {
  const distance = integer(question, 'imm32');
  if (distance === undefined) return undefined;
  return labelOff(question, question.decoded('add') === false ? -distance : distance | 0);
}

function labelOff({ address, isa, words }: Question, offset: number): Operand | undefined {
  if (Number.isNaN(offset)) return undefined;
  // A load has another template, which gives the offset from PC.
  if (address === undefined)
    return /literal data item (that is )?to be|accessed/.test(words) ? undefined : { text: `#${offset}` };
  const pc = address + (isa === 'a32' ? 8n : 4n);
  return labelAt((words.includes('Align(PC, 4)') ? pc & ~3n : pc) + BigInt(offset), 32);
}

function shift(question: Question): Operand | undefined {
  const [kind, amount] = [question.decoded('shift_t'), integer(question, 'shift_n')];
  if (typeof kind !== 'string' || amount === undefined) return undefined;
  const name = kind.replace('SRType_', '');
  return amount === 0 ? ABSENT : { text: name === 'RRX' ? name : `${name} #${amount}` };
}

/** A variable of the decode that may be left out when it is zero. */
function orAbsent(name: string): Rule['derive'] {
  return (question) => {
    const value = integer(question, name);
    return value === undefined ? undefined : { text: String(value), value, isDefault: value === 0 };
  };
}

function list(names: readonly string[]): Operand | undefined {
  return names.length > 0 ? { text: `{${names.join(', ')}}` } : undefined;
}

function coreList(question: Question): Operand | undefined {
  const mask = integer(question, 'registers') ?? 0;
  return list(from(0, 16).flatMap((number) => ((mask >> number) & 1 ? coreRegister(number) : [])));
}

function consecutiveList(question: Question, [, width]: readonly string[]): Operand | undefined {
  const [first, count] = [integer(question, 'd'), integer(question, 'regs')];
  if (first === undefined || count === undefined) return undefined;
  return list(from(first, count).map((number) => `${width === '64' ? 'D' : 'S'}${number}`));
}

/** The registers of a structure load or store: a run from each of `d`, `d2`, `d3` and `d4`. */
function structureList(question: Question): Operand | undefined {
  const { words } = question;
  const run = integer(question, 'regs') ?? integer(question, 'pairs') ?? 1;
  const firsts = ['d', 'd2', 'd3', 'd4'].flatMap((name) => integer(question, name) ?? []);
  const index = words.includes('[<index>]') ? integer(question, 'index') : '';
  if (index === undefined) return undefined;
  const lane = words.includes('<Dd>[') ? `[${index}]` : '';
  return list(firsts.flatMap((first) => from(first, run)).map((number) => `D${number}${lane}`));
}

function tableList(question: Question): Operand | undefined {
  const [first, term] = [integer(question, 'n'), listedItem(question)?.[0]];
  return first === undefined || !term
    ? undefined
    : list(from(first, term.split(',').length).map((number) => `D${number}`));
}

/** `<Dm[x]>` and its like, by the decode's `m` and `index`. */
function decodedRegister(question: Question): Operand | undefined {
  const [, bank, letter, indexed] = /^<([RSDQ])([a-z])(\[x\])?>$/.exec(question.symbol) ?? [];
  const [number, index] = [integer(question, letter), indexed ? integer(question, 'index') : 0];
  if (number === undefined || index === undefined) return undefined;
  const name = bank === 'R' ? coreRegister(number) : `${bank}${bank === 'Q' ? number / 2 : number}`;
  return { text: indexed ? `${name}[${index}]` : name };
}

function rotatedRight(value: number, by: number): number {
  return ((value >>> by) | (value << (32 - by))) >>> 0;
}

/** Twelve bits stand for a rotated byte, or in T32 for a repeated one. Some pages expand them only in the Operation. */
function modifiedImmediate({ read, isa }: Question): Operand | undefined {
  const bits = read(isa === 'a32' ? 'imm12' : 'i:imm3:imm8')?.value;
  if (bits === undefined) return undefined;
  const [top, byte] = [bits >> 8, bits & 0xff];
  const value =
    isa === 'a32'
      ? rotatedRight(byte, 2 * top)
      : top < 4
        ? byte * REPEATS[top]
        : rotatedRight(byte | 0x80, bits >> 7);
  return { text: value > 0xffff ? hex(value) : String(value), value };
}

function vectorConstant(question: Question): Operand | undefined {
  const { decoded, operand, syntax, read } = question;
  const type = operand('<dt>')?.text ?? /\.([IF]\d+)/.exec(syntax)?.[1];
  const constant = decoded('imm64');
  if (!type || !(constant instanceof Bits)) return undefined;
  const eight = read('i:imm3:imm4');
  if (type.startsWith('F')) return eight && smallFloat(eight.value);
  return { text: hex(BigInt.asUintN(Number(type.slice(1)), BigInt(constant.value))) };
}

/** Such as a width that is encoded as `<lsb>+<width>-1`. */
function solvedFor(question: Question, [, field, formula]: readonly string[]): Operand | undefined {
  const { symbol, operand, read, words } = question;
  const solution = from(rangeIn(words)?.low ?? 0, 32).find((value) => {
    const names = (name: string): { value: number } => ({
      value: name === symbol ? value : (operand(name)?.value ?? NaN),
    });
    return evaluate(formula, names)?.value === (read(field)?.value ?? NaN);
  });
  return decimal(solution);
}

const variable = (name: string) => (question: Question) => decimal(integer(question, name));

export const AARCH32_RULES: readonly Rule[] = [
  { fits: named('<c>'), derive: condition },
  { fits: named('<q>', '+', 'IA', 'SP,'), derive: () => ABSENT },
  { fits: /^(is )?an optional data (size specifier|type)/i, derive: () => ABSENT },
  {
    fits: /encoded in the "(\w+)" field as 1(?: if present)?, otherwise/i,
    derive: ({ read, symbol }, [, field]) => read(field) && (read(field)!.value ? { text: symbol } : ABSENT),
  },
  {
    fits: /^The condition for the \w+ instruction in the IT block\..* "mask[<[](\d)[>\]]" field:/,
    derive: thenOrElse,
  },
  {
    fits: /^The condition for the first instruction in the IT block, encoded in the "(\w+)"/,
    derive: ({ read }, [, field]) => read(field) && { text: CONDITIONS[read(field)!.value] },
  },
  { fits: ({ symbol, words }) => symbol === '<label>' && !words.includes('is encoded as'), derive: label },
  {
    fits: /offset from the PC, .* is encoded as "([^"]+)" times (\d+)\./,
    derive: (question, [, fields, scale]) =>
      labelOff(question, (question.read(fields)?.value ?? NaN) * Number(scale)),
  },
  // The field that the explanation names may be only the low bits of this register's number.
  { fits: named('<Rdm>', '<Rdn>'), derive: (question) => decodedRegister({ ...question, symbol: '<Rd>' }) },
  { fits: /can be omitted, meaning an offset of 0|byte offset.* variant: is the/, derive: orAbsent('imm32') },
  { fits: /Modified immediate constants in [AT]32 instructions/, derive: modifiedImmediate },
  { fits: /constant of the specified type that is replicated/, derive: vectorConstant },
  { fits: /see Shifts applied to a register/, derive: shift },
  {
    fits: /shift amount.*\(when <shift>|the shift to apply to the value read|size of the left shift/i,
    derive: orAbsent('shift_n'),
  },
  { fits: /range [01] to <size>|must lie in the range 1 to <size>/, derive: variable('shift_amount') },
  { fits: /^the number of fraction bits/i, derive: variable('frac_bits') },
  { fits: /^is the element index.* when <dt>/i, derive: variable('index') },
  { fits: /encoded in the "(\w+)" field as (<\w+>\+<\w+>-1)\./, derive: solvedFor },
  {
    fits: /It is omitted if <Rn> is included/,
    derive: ({ decoded, symbol }) =>
      decoded('wback') === undefined ? undefined : decoded('wback') ? { text: symbol } : ABSENT,
  },
  {
    fits: /encoded in the "(\w+)" field\. Is one of: R0-R14 .* (APSR_nzcv) /,
    derive: ({ read }, [, field, flags]) =>
      read(field) && { text: read(field)!.value === 15 ? flags : coreRegister(read(field)!.value) },
  },
  {
    // Where the source and the result may differ in sign, the type is the source's, and one table serves for both.
    fits: ({ symbol, decoded }) => symbol === '<type>' && typeof decoded('src_unsigned') === 'boolean',
    derive: ({ decoded }) => ({ text: decoded('src_unsigned') ? 'U' : 'S' }),
  },
  { fits: /can only be 0 or omitted/, derive: () => ({ text: '0', isDefault: true }) },
  { fits: /^is a list of (one|two) or more registers/i, derive: coreList },
  { fits: /list of consecutively numbered (32|64)-bit/, derive: consecutiveList },
  { fits: /^is a list containing the/i, derive: structureList },
  { fits: /^The vectors containing the table/, derive: tableList },
  {
    fits: /register <Rt> to be \w+ surrounded by/,
    derive: ({ read }) => read('Rt') && list([coreRegister(read('Rt')!.value)]),
  },
  {
    fits: named('<align>'),
    derive(question) {
      const bytes = integer(question, 'alignment');
      return bytes === 1 ? ABSENT : decimal(bytes && 8 * bytes);
    },
  },
  {
    fits: /the next SIMD&FP register after (<S\w>)/,
    derive: ({ operand }, [, first]) => operand(first) && { text: `S${operand(first)!.value! + 1}` },
  },
  {
    fits: ({ symbol, words }) =>
      /^<[RSDQ][a-z](\[x\])?>$/.test(symbol) && (!words.includes('encoded in the') || words.includes('<dt>')),
    derive: decodedRegister,
  },
];
