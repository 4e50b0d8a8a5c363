/** What the JIT needs of a machine, and what it knows of PSTATE. */
import type { Interpreter } from '../../interp/interpreter.js';
import type { Isa } from '../../runtime/isa.js';
import type { State } from '../../runtime/state.js';
import { AARCH32_PSTATE_BIT, PSTATE_BIT, PSTATE_WIDTH } from '../../runtime/state.js';
import type { Value } from '../../runtime/value.js';
import type { Instruction } from '../../spec/model.js';
import type { Script } from '../../typing/tree-statements.js';

/** One encoding's text, with its fields as the first values of its frame. */
export interface Reading {
  readonly instruction: Instruction;
  readonly script: Script;
  readonly fields: readonly Value[];
}

export interface Core {
  readonly interpreter: Interpreter;
  /** Makes this the state that primitives and globals belong to. It says whether the processor can be in it. */
  adopt(state: State): boolean;
  /** The encodings that may take the opcode, in the order in which to try them. */
  readings(isa: Isa, opcode: number): Iterable<Reading>;
  /** What runs after an instruction that ends early with success. */
  ending(): Script | undefined;
}

const FLAGS = 0b1111 << PSTATE_BIT.nzcv;
const BTYPE = 0b11 << 10;
const { q, ge, e } = AARCH32_PSTATE_BIT;

/** The bits of PSTATE that are data. The others are its mode, and code is compiled for one mode. */
export function dataBits(isa: Isa): number {
  return isa === 'a64' ? FLAGS : FLAGS | (1 << q) | (0b1111 << ge);
}

/** The bits of PSTATE whose change has no further effect, so that compiled code may change them. */
export function freeBits(isa: Isa, hasBranchTypes: boolean): number {
  if (isa === 'a64') return hasBranchTypes ? FLAGS | BTYPE : FLAGS;
  return FLAGS | ((1 << PSTATE_WIDTH) - (1 << e));
}
