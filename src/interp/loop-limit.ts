/** What ends a loop that goes on too long: its `looplimit`, and the limit on steps. */
import { fail } from '../runtime/failure.js';
import { spend } from '../runtime/limits.js';
import type { StatementOf } from '../typing/tree-statements.js';
import type { Frame } from './frame.js';
import { located } from './interruption.js';
import type { Walker } from './walker.js';

type Loop = StatementOf<'for' | 'while' | 'repeat'>;

export const STEPS_PER_ROUND = 2;

export function limitOf(walker: Walker, { limit }: Loop, frame: Frame): number {
  return limit ? Number(walker.value(limit, frame)) : Infinity;
}

/** Rounds count from 0. */
export function beginRound(loop: Loop, round: number, limit: number): void {
  try {
    if (round >= limit) fail(`the loop has reached its looplimit of ${limit}`);
    spend(STEPS_PER_ROUND);
  } catch (error) {
    throw located(error, loop);
  }
}
