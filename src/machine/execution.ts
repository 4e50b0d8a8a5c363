import { isSignal, type Interruption } from '../interp/interruption.js';
import type { AslError } from '../parser/diagnostic.js';
import { instructionLength, type Isa } from '../runtime/isa.js';
import type { MemoryAccess } from '../runtime/processor.js';
import type { Instruction } from '../spec/model.js';
import type { Choice } from './choices.js';
import type { TakenException } from './system/syndrome.js';

export const OUTCOMES = [
  'ok',
  'undefined',
  'trap',
  'fault',
  'unsupported',
  'error',
  'unpredictable',
] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** How one instruction went. */
export interface Execution {
  outcome: Outcome;
  /** The encoding that ran, or that stopped. */
  instruction: Instruction | undefined;
  /** For any outcome but `ok`: the cause, its place in the ASL, and what to do. */
  cause: AslError | undefined;
  readonly accesses: MemoryAccess[];
  /** The unpredictable choices that it met, each once. */
  readonly choices: Choice[];
  /** With `unpredictable`, which only AArch32 has: the behaviours that the page allows, in its words. */
  allowed?: readonly string[];
  /** On `linux` and `system`, with `undefined`, `trap` and `fault`. */
  exception?: TakenException;
  /** On `flat`: what is switched off, and bears on the result. `caveatsOf` puts it in words. */
  caveats?: Set<string>;
}

export function outcomeOf(kind: Interruption['kind']): Outcome {
  if (kind === 'end') return 'ok';
  if (kind === 'see' || kind === 'unpredictable' || kind === 'unsupported') return 'unsupported';
  return isSignal(kind) ? (kind as Outcome) : 'error';
}

export function formatOpcode(opcode: number, isa: Isa = 'a64'): string {
  return `0x${opcode.toString(16).padStart(2 * instructionLength(isa, opcode), '0')}`;
}
