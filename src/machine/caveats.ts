/** Results of `flat` that a Linux process would not see. */
import { Failure } from '../runtime/failure.js';
import { primitives, type Primitive } from '../runtime/primitive.js';
import type { State } from '../runtime/state.js';
import type { Execution } from './execution.js';

const CAVEATS: Readonly<Record<string, string>> = {
  keys: 'the keys are off on this machine, so no pointer is signed or authenticated; --machine linux has them',
  tags: 'memory tags are off on this machine, so each is zero; --machine linux has them',
  top: 'the top byte of an address counts on this machine; --machine linux ignores it',
  identity: 'EL0 cannot read an ID register on this machine; --machine linux reads it as a process does',
};

export function caveatPrimitives(current: () => Execution): [string, Primitive][] {
  return primitives(false, {
    Caveat: (name: string) => void (current().caveats ??= new Set()).add(name),
    NeedsLinux: (what: string) => {
      throw new Failure('unsupported', `${what} is not modelled`, '--machine linux has it');
    },
  });
}

function isTagged(address: bigint): boolean {
  return BigInt.asIntN(56, address) !== BigInt.asIntN(64, address);
}

/** What to tell the user about an instruction that has run, and has left `after`. */
export function caveatsOf(
  { caveats = new Set(), accesses, outcome }: Execution,
  before: State,
  after: State,
): string[] {
  if (after.controls) return [];
  const landsOnTag = outcome === 'ok' && after.pc >> 56n !== before.pc >> 56n && isTagged(after.pc);
  const meetsTag = landsOnTag || accesses.some(({ address }) => isTagged(address));
  return [...caveats, ...(meetsTag ? ['top'] : [])].map((name) => CAVEATS[name] ?? name);
}
