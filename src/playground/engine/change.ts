/** What typing in a cell does to the values that the user has given. */
import { applySetting, findView } from '../../cases/settings.js';
import type { StateJson } from '../../cases/state-json.js';
import { bytesToHex, hex } from '../../host/bytes.js';
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Spec } from '../../spec/spec.js';
import type { Question } from '../messages.js';
import { exampleOf, givenBytes } from './example-state.js';
import { laneBits } from './lane-text.js';
import { machinesFor } from './machines.js';
import { notationOf } from './rows.js';

/** Zeros too, as what is left out would get an example value. */
export function explicitJson(
  state: State,
  registers: readonly Register[],
  bytes: Iterable<bigint>,
): StateJson {
  const runs: { start: bigint; length: number }[] = [];
  for (const address of [...new Set(bytes)].sort((a, b) => (a < b ? -1 : 1))) {
    const last = runs.at(-1);
    if (last && last.start + BigInt(last.length) === address) last.length++;
    else runs.push({ start: address, length: 1 });
  }
  const mem = runs.map(({ start, length }) => [
    hex(start),
    bytesToHex(state.memory.readBytes(start, length)),
  ]);
  return {
    ...Object.fromEntries(registers.map((register) => [register.name, hex(register.get(state))])),
    ...(mem.length > 0 && { mem: Object.fromEntries(mem) }),
  };
}

export function changed(spec: Spec, question: Question, key: string, typed: string): StateJson {
  const { given, opcode, base } = question;
  const { state, operands } = exampleOf(machinesFor(spec, question), opcode, given);
  const address = /^mem\[(.*)\]$/.exec(key)?.[1];
  if (address) {
    state.memory.writeBytes(BigInt(address), Uint8Array.of(Number(laneBits(typed, 8, 'hex'))));
    return { ...given, ...explicitJson(state, [], [...givenBytes(given), BigInt(address)]) };
  }
  const { register } = findView(key.split('.')[0], state.isa)!;
  const operand = operands.of(register, 'read');
  const isLane = operand.kind === 'vector';
  const text = isLane ? hex(laneBits(typed, operand.laneSize, notationOf(operand, base, operands))) : typed;
  applySetting(state, key, text.trim().toLowerCase());
  return { ...given, ...explicitJson(state, [register], []) };
}
