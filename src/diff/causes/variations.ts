/** Ways to change one thing about a case and keep the rest. */
import { Memory } from '../../runtime/memory.js';
import { REGISTERS, type Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import { fieldValue, fieldWidth, withField } from '../../spec/diagram.js';
import type { Field } from '../../spec/model.js';
import { hasZa } from '../architecture/a64.js';
import { architectureOf } from '../architecture/architecture.js';
import { wrapMemory } from '../generate/addresses.js';
import { allOnes } from '../generate/numbers.js';
import { conformed } from '../generate/opcodes.js';
import type { Run, Tracer, Trial } from '../tracer.js';

export function varied({ opcode, before }: Trial, change: (state: State) => void): Trial {
  const state = before.clone();
  change(state);
  return { opcode, before: state };
}

export function registersUsed(tracer: Tracer, trial: Trial): { read: Set<Register>; used: Set<Register> } {
  const [read, used] = [new Set<Register>(), new Set<Register>()];
  const register = (kind: string, each: Register): void =>
    void (used.add(each), kind === 'read' && read.add(each));
  tracer.run(trial, { watch: () => ({ register }) });
  return { read, used };
}

/** After a change of length or mode, cuts the registers down to what they can hold. `skip` bits go from their low ends. */
export function refit(state: State, skip = 0): void {
  for (const register of REGISTERS) {
    const value = register.get(state);
    if (value === 0n || register.bank === 'scalar' || register.bank === 'flag') continue;
    const isPredicate = register.bank === 'predicate';
    const width = register.bank === 'tile' && !hasZa(state) ? 0 : register.width(state);
    const shift = register.name === 'ffr' || register.bank === 'tile' ? 0 : isPredicate ? skip / 8 : skip;
    // A predicate whose active elements are all cut off would hide the fault.
    register.set(state, BigInt.asUintN(width, value >> BigInt(shift)) || (isPredicate ? allOnes(width) : 0n));
  }
}

/** Adds to a base, and the bytes follow it, those that only the model reads included. */
export function moveWithMemory(state: State, base: Register, by: bigint): void {
  const runs = state.memory.changesFrom(new Memory());
  base.set(state, BigInt.asUintN(base.width(state), base.get(state) + by));
  state.memory = new Memory();
  for (const { address, bytes } of runs) state.memory.writeBytes(BigInt.asUintN(64, address + by), bytes);
  wrapMemory(state);
}

/** A field may count registers in lists of these lengths. */
const STRIDES = [1, 2, 4, 8];

/** The same operands, in registers that nothing else uses. The field's number keeps its top bit, unless `low`. */
export function renamed(tracer: Tracer, run: Run, fields: readonly Field[], low = false): Trial | undefined {
  const { opcode, before, execution } = run;
  const diagram = execution.instruction!.encoding.diagram!;
  const { bankOf, numbered, placeOf, specialNumber } = architectureOf(before);
  const [bank, old, half] = [
    bankOf(fields[0])!,
    fieldValue(fields[0], opcode),
    2 ** (fieldWidth(fields[0]) - 1),
  ];
  const taken = diagram.fields.flatMap((field) => (bankOf(field) === bank ? fieldValue(field, opcode) : []));
  const { used } = registersUsed(tracer, run);
  // An even step keeps a pair a pair, and a long one keeps lists apart.
  for (const step of [8, 4, 12, 6, 10, 2, 14, 7, 3, 1]) {
    const number = (low ? 0 : old & half) | ((old + step) % half);
    if (number === specialNumber(bank) || taken.includes(number)) continue;
    let other = opcode;
    for (const field of fields) other = conformed(diagram, withField(other, field, number));
    // The experiment proves something only if nothing else has changed.
    const isMoved = (field: Field): boolean => fieldValue(field, other) !== fieldValue(field, opcode);
    if (diagram.fields.some((field) => isMoved(field) !== fields.includes(field))) continue;
    const trial = { opcode: other, before: before.clone() };
    const now = registersUsed(tracer, trial).used;
    const fresh = [...now].filter((each) => !used.has(each) && placeOf(each));
    if (fresh.length === 0 && now.size < used.size) continue;
    for (const register of fresh) {
      const [prefix, at] = placeOf(register)!;
      const strides = prefix === bank && old === specialNumber(bank) ? [1] : STRIDES;
      const sources = strides.map((stride) => numbered(prefix, (at - (number - old) * stride) & 31));
      const source = sources.find((each) => each && used.has(each));
      // If SP is still in use, it is another field that names it, and this one stood for zero.
      const wasZero = source === undefined || (source.name === 'sp' && now.has(source));
      register.set(trial.before, wasZero ? 0n : source.get(before));
    }
    if (tracer.run(trial).execution.instruction === execution.instruction) return trial;
  }
  return undefined;
}
