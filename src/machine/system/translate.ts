import type { Expression } from '../../parser/ast.js';
import type { Bits } from '../../runtime/bits.js';
import type { State } from '../../runtime/state.js';
import type { Machine } from '../machine.js';
import { hook } from '../platforms.js';

const CALLER = hook('PhysicalAddressOf(address)');

/** Where a virtual address leads on `system`, as a debugger finds out. Undefined if it has no translation. */
export function physicalAddress(
  { interpreter, processor }: Machine,
  state: State,
  address: bigint,
): bigint | undefined {
  const span = { start: 0, end: CALLER.text.length };
  const argument: Expression = {
    ...span,
    kind: 'bits',
    digits: BigInt.asUintN(64, address).toString(2).padStart(64, '0'),
  };
  const call: Expression = { ...span, kind: 'call', name: 'PhysicalAddressOf', params: [], args: [argument] };
  const { state: running, accesses, watcher } = processor;
  Object.assign(processor, { state, accesses: [], watcher: undefined });
  try {
    const [found, physical] = interpreter.evaluate(CALLER, call).value as [boolean, Bits];
    return found ? (physical.value as bigint) : undefined;
  } finally {
    Object.assign(processor, { state: running, accesses, watcher });
  }
}
