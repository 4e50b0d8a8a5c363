import { Failure } from './failure.js';

export interface RunLimits {
  /** Statements executed by one instruction or program. Long statements and large values count extra. */
  readonly steps: number;
  /** Depth of ASL calls. */
  readonly recursion: number;
  /** Bits in a bitvector. */
  readonly width: number;
  /** Bits in an integer, or in either part of a real. */
  readonly integer: number;
  /** Elements in an array, those of nested arrays included; characters in a string. */
  readonly array: number;
  /** Bytes of emulated memory, counted in whole pages. */
  readonly memory: number;
}

export const DEFAULT_RUN_LIMITS: RunLimits = {
  steps: 50_000_000,
  recursion: 10_000,
  width: 1 << 20,
  integer: 1 << 22,
  array: 1 << 20,
  memory: 1 << 27,
};

/** Making a value costs steps by its size. At this rate, all the steps of a run fill less than 1 GB. */
export const BITS_PER_STEP = 100;

/**
 * What the run in progress may still spend. Runs are synchronous, so one shared record serves,
 * and arithmetic can stay plain functions.
 */
export const budget = { limits: DEFAULT_RUN_LIMITS, steps: Number.MAX_SAFE_INTEGER, depth: 0 };

export function withBudget<T>(limits: RunLimits, run: () => T): T {
  const { limits: outerLimits, steps, depth } = budget;
  budget.limits = limits;
  budget.steps = limits.steps;
  budget.depth = 0;
  try {
    return run();
  } finally {
    budget.limits = outerLimits;
    budget.steps = steps;
    budget.depth = depth;
  }
}

export function pastLimit(limit: keyof RunLimits, what: string): Failure {
  return new Failure(
    'limit',
    `${what} (limit '${limit}' is ${budget.limits[limit]})`,
    `raise it with --limit ${limit}=N`,
  );
}

export function spend(steps: number): void {
  if ((budget.steps -= steps) < 0) throw pastLimit('steps', 'this has run for too long');
}
