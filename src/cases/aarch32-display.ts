/** What a person is told of an AArch32 instruction, beyond its registers. */
import { findRegister, type Register } from '../runtime/registers.js';
import type { State } from '../runtime/state.js';
import type { Bits } from '../runtime/bits.js';

const ALWAYS = 0b1110;

/** The flags and the IT state, where they decide whether it runs. `cond` is its field of that name. */
export function conditionInputs(state: State, cond: Bits | undefined): Register[] {
  if (state.isa === 'a64') return [];
  const [flags, it] = ['nzcv', 'it'].map((name) => findRegister(name, state.isa)!);
  if (it.get(state) !== 0n) return [it, flags];
  return cond && cond.value < ALWAYS ? [flags] : [];
}

export function allowedLines(allowed: readonly string[]): string[] {
  if (allowed.length === 0)
    return ["its page lists no behaviours for this case, so the general rules of Arm's manual apply"];
  return ['its page allows any of these:', ...allowed.map((text) => `  - ${text}`)];
}
