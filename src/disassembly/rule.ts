/** A rule knows one way in which Arm words an explanation. */
import type { Isa } from '../runtime/isa.js';
import type { Value } from '../runtime/value.js';
import type { Explanation } from '../spec/notation.js';
import type { Quantity } from './formula.js';
import type { Operand } from './template.js';

/** What a disassembly depends on, apart from the opcode. */
export interface Surroundings {
  /** The instruction's own. With none, a label is shown as an offset. */
  readonly address?: bigint;
  /** In T32: the IT state, whose top four bits are the condition. Zero outside an IT block. */
  readonly it?: number;
}

/** One symbol of one opcode. */
export interface Question extends Surroundings {
  readonly symbol: string;
  /** On one line, and without an opening such as "For the 32-bit variant:". */
  readonly words: string;
  readonly explanation: Explanation;
  readonly isa: Isa;
  /** The encoding's first template. */
  readonly syntax: string;
  /** The value of a formula over the opcode's fields. */
  read(formula: string): Quantity | undefined;
  /** Another symbol of the same template. */
  operand(symbol: string): Operand | undefined;
  wordsFor(symbol: string): string | undefined;
  /** A variable that the decode sets. */
  decoded(name: string): Value | undefined;
  /** The one integer of the decode that these fields settle, where no other operand's table reads them. */
  decodedFrom(fields: string): number | undefined;
  /** On an alias page: the one of `candidates` that makes its equivalent the instruction at hand. */
  solved(candidates: readonly number[]): number | undefined;
  /** The name of the system register that the opcode's fields select. */
  systemRegister(): string | undefined;
}

export interface Rule {
  /** The first rule that fits is the only one asked, so an operand is never read by a looser rule than its own. */
  readonly fits: RegExp | ((question: Question) => boolean);
  /** `match` holds the groups of `fits`. */
  derive(question: Question, match: readonly string[]): Operand | undefined;
}

export const ABSENT: Operand = { text: '', isDefault: true };

export function hex(value: bigint | number): string {
  return value < 10 ? String(value) : `0x${value.toString(16)}`;
}
