import { isInside } from './generate/addresses.js';
import type { Run } from './tracer.js';
import type { Setup } from './traits.js';

/** Whether a case stays within what the model has declared. */
export function withinReach(setup: Setup, { before, after, execution }: Run): boolean {
  const { window } = setup;
  if (!setup.vectorLengths.includes(before.vl) || !setup.streamingVectorLengths.includes(before.svl))
    return false;
  // Linux takes the tag off a branch's target.
  if (setup.linuxProcess && execution.outcome === 'ok' && after.pc >> 55n !== 0n) return false;
  return !window || execution.accesses.every((access) => isInside(access, window));
}
