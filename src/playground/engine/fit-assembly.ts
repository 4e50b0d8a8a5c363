/**
 * A browser has no assembler, so one line of assembly is found by search: fields are varied, one at a time, until the
 * disassembly is the same line. It may find nothing, but what it finds is right.
 */
import { disassemble } from '../../code/disassemble.js';
import { covers, fieldWidth, positionsOf } from '../../spec/diagram.js';
import type { Diagram, Field, Instruction } from '../../spec/model.js';
import type { Spec } from '../../spec/spec.js';
import { exampleOpcode, namesRegister, operandFields, withOperand } from './example-opcode.js';

const MOST_ENCODINGS = 10;
const MOST_JOINT_SEARCHES = 3;
const JOINT_WIDTH = 13;
const PASSES = 3;
/** A field of up to this many bits is tried with every value. */
const SEARCHED_WIDTH = 8;

/** With each range of registers written out as a list, and each condition by one name. */
function inOneSpelling(text: string): string {
  const listed = (_: string, bank: string, first: string, lanes: string, last: string): string =>
    Array.from(
      { length: ((Number(last) - Number(first)) & 31) + 1 },
      (_, i) => `${bank}${(Number(first) + i) % 32}${lanes}`,
    ).join(',');
  return text
    .toLowerCase()
    .replace(/\b([vzd])(\d+)(\.\w+|) *- *\1(\d+)\3/g, listed)
    .replace(/\bcs\b/, 'hs')
    .replace(/\bcc\b/, 'lo');
}

/** Numbers are in one spelling, and a register is its letters and then its number. */
function tokensOf(text: string): string[] {
  const tokens =
    inOneSpelling(text).match(/(?<=[#\s])-?(0x[0-9a-f]+|\d+\.\d+(e[-+]?\d+)?|\d+)\b|[a-z]+|\d+|[^\s#]/g) ??
    [];
  return tokens.map((token) =>
    /^-?0x/.test(token)
      ? `${token[0] === '-' ? '-' : ''}${BigInt(token.replace('-', ''))}`
      : /\d\.\d/.test(token)
        ? String(Number(token))
        : token,
  );
}

/** 0 only for the same tokens. A wrong number costs less than a wrong word, as a field can put it right. */
function difference(wanted: readonly string[], got: readonly string[]): number {
  const isNumber = (token = ''): boolean => /^-?\d/.test(token);
  let cost = 0;
  for (let i = 0; i < Math.max(wanted.length, got.length); i++)
    if (wanted[i] !== got[i]) cost += isNumber(wanted[i]) && isNumber(got[i]) ? 1 : 4;
  return cost;
}

function valuesFor(field: Field, wanted: readonly string[]): number[] {
  const count = 2 ** fieldWidth(field);
  if (fieldWidth(field) <= SEARCHED_WIDTH) return Array.from({ length: count }, (_, i) => i);
  const numbers = wanted.filter((token) => /^-?\d+$/.test(token)).map(BigInt);
  const scaled = numbers.flatMap((number) =>
    [0n, 1n, 2n, 3n, 4n, 12n, 16n, 32n, 48n].flatMap((shift) => [number >> shift, ~number >> shift]),
  );
  return [...new Set([0, ...scaled.map((number) => Number(BigInt.asUintN(fieldWidth(field), number)))])];
}

interface Guess {
  readonly diagram: Diagram;
  opcode: number;
  cost: number;
}

/** Every setting of the fields that name no register, where they are few bits. A bitmask or a shift hangs on them all at once. */
function* jointSettings({ diagram, opcode }: Guess): Generator<number> {
  const positions = operandFields(diagram)
    .filter((field) => !namesRegister(field))
    .flatMap(positionsOf);
  const joint = { name: '', pieces: positions.map((low) => ({ low, width: 1 })) };
  if (positions.length > JOINT_WIDTH) return;
  for (let value = 0; value < 2 ** positions.length; value++)
    yield withOperand(diagram, opcode, joint, value);
}

function* singleSettings(guess: Guess, wanted: readonly string[]): Generator<number> {
  for (let pass = 0, before = NaN; pass < PASSES && guess.cost !== before; pass++) {
    before = guess.cost;
    for (const field of operandFields(guess.diagram))
      for (const value of valuesFor(field, wanted))
        yield withOperand(guess.diagram, guess.opcode, field, value);
  }
}

export function fitAssembly(
  spec: Spec,
  text: string,
  candidates: readonly Instruction[],
): number | undefined {
  const wanted = tokensOf(text);
  const costOf = (opcode: number): number => {
    const { text: shown, derived } = disassemble(spec, opcode, { address: 0n });
    return derived ? difference(wanted, tokensOf(shown)) : Infinity;
  };
  const reaches = (guess: Guess, opcodes: Iterable<number>): boolean => {
    for (const opcode of opcodes) {
      if (guess.cost === 0) break;
      const cost = covers(guess.diagram, opcode) ? costOf(opcode) : Infinity;
      if (cost < guess.cost) Object.assign(guess, { opcode, cost });
    }
    return guess.cost === 0;
  };
  const guesses = candidates.map((instruction): Guess => {
    const opcode = exampleOpcode(spec, instruction);
    return { diagram: instruction.encoding.diagram!, opcode, cost: costOf(opcode) };
  });
  const nearest = (count: number): Guess[] => guesses.toSorted((a, b) => a.cost - b.cost).slice(0, count);
  const found =
    nearest(MOST_ENCODINGS).find((guess) => reaches(guess, singleSettings(guess, wanted))) ??
    nearest(MOST_JOINT_SEARCHES).find((guess) => reaches(guess, jointSettings(guess)));
  return found?.opcode;
}
