import { isSignal, type Interruption } from '../interp/interruption.js';
import type { AslError } from '../parser/diagnostic.js';
import type { MemoryAccess } from '../runtime/processor.js';
import type { Instruction } from '../spec/model.js';
import type { Choice } from './choices.js';

export const OUTCOMES = ['ok', 'undefined', 'trap', 'fault', 'unsupported', 'error'] as const;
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
}

export function outcomeOf(kind: Interruption['kind']): Outcome {
  if (kind === 'end') return 'ok';
  if (kind === 'see' || kind === 'unsupported') return 'unsupported';
  return isSignal(kind) ? (kind as Outcome) : 'error';
}

export function formatOpcode(opcode: number): string {
  return `0x${opcode.toString(16).padStart(8, '0')}`;
}
