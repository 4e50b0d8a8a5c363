import { FLOW_READERS } from '../../code/flow.js';
import type { Kernel } from '../kernel.js';
import { get } from './registers.js';

const MOST_FRAMES = 8;

/** The calls that X30 and the chain of frame records point back to, the innermost first. X30's may have returned. */
export function callers({ state, user }: Kernel): bigint[] {
  const links = [get(state, 'x30')];
  let frame = Number(BigInt.asUintN(56, get(state, 'x29')));
  for (; links.length <= MOST_FRAMES && user.reach(frame, 16, 'read') === 16; frame = user.pointer(frame))
    links.push(user.unsigned(frame + 8));
  const isCall = (address: number): boolean =>
    user.reach(address, 4, 'fetch') === 4 &&
    FLOW_READERS.a64.flow(Number(user.unsigned(address, 4)))?.kind === 'call';
  // A signed address has its code in the upper bits.
  const calls = links.map((link) => BigInt.asUintN(48, link - 4n));
  return calls.filter((address, i) => !(i === 0 && address === calls[1]) && isCall(Number(address)));
}
