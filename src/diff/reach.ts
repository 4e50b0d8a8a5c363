import { isInside } from './generate/addresses.js';
import type { Run } from './tracer.js';
import type { Setup } from './traits.js';

/** Whether a case stays within what the model has declared. */
export function withinReach(setup: Setup, { before, after, execution }: Run): boolean {
  const { window } = setup;
  if (!setup.vectorLengths.includes(before.vl) || !setup.streamingVectorLengths.includes(before.svl))
    return false;
  // A process would never return from a branch to itself, and Linux takes the tag off a branch's target.
  if (setup.linuxProcess && execution.outcome === 'ok' && (after.pc === before.pc || after.pc >> 55n !== 0n))
    return false;
  return !window || execution.accesses.every((access) => isInside(access, window));
}
