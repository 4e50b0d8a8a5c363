/** The checks that a state passes, in whichever form it is given. */
import { shown } from '../host/arguments.js';
import { hex } from '../host/bytes.js';
import { closestName } from '../parser/closest-name.js';
import { AslError } from '../parser/diagnostic.js';
import { Failure } from '../runtime/failure.js';
import type { ByteRun } from '../runtime/memory.js';
import { addressWidth, ISAS, type Isa } from '../runtime/isa.js';
import { changedRegisters, findRegister, registersOf, type Register } from '../runtime/registers.js';
import { blankState, type State, VECTOR_LENGTHS } from '../runtime/state.js';
import { checkLevel, untagged } from './system-state.js';

export function unknownKey(key: string, isa: Isa = 'a64'): AslError {
  if (findRegister(key, isa === 'a64' ? 'a32' : 'a64')) {
    return new AslError('input', `there is no register ${shown(key)} in ${isa.toUpperCase()}`, {
      advice:
        isa === 'a64'
          ? `it is AArch32's: give --isa a32 or --isa t32, or the key "isa" in a state`
          : "it is A64's",
    });
  }
  const closest = closestName(key, ['vl', 'svl', 'mem', ...registersOf(isa).map(({ name }) => name)]);
  return new AslError('input', `there is no register ${shown(key)}`, {
    advice: closest && `a similar name is '${closest}'`,
  });
}

export function checkFits(state: State, register: Register, value: bigint): void {
  const width = register.width(state);
  if (value >> BigInt(width) === 0n) return;
  const length = register.bank === 'tile' || state.streaming ? 'svl' : 'vl';
  const scalable =
    register.bank !== 'scalar' && register.bank !== 'flag' && register.name !== 'zt0' && state.isa === 'a64';
  const when = scalable ? ` when ${length} is ${state[length]}` : '';
  const problem = width === 0 ? 'does not exist' : `has ${width} bit${width > 1 ? 's' : ''}`;
  throw new AslError(
    'input',
    `${register.name} ${problem}${when}, and its value needs ${value.toString(2).length}`,
  );
}

/** The registers of one execution state would be misread in the other. */
export function setIsa(state: State, value: unknown): void {
  const isa = ISAS.find((name) => name === value);
  if (!isa) throw new AslError('input', `isa must be one of ${ISAS.join(', ')}, but is ${shown(value)}`);
  const crosses = (isa === 'a64') !== (state.isa === 'a64');
  const [kept] = crosses
    ? changedRegisters(blankState(state.isa), state).filter(({ name }) => !/^(pc|nzcv)$/.test(name))
    : [];
  if (kept)
    throw new AslError(
      'input',
      `isa cannot be ${isa} in a state that already has ${kept.name} of ${state.isa.toUpperCase()}`,
    );
  state.isa = isa;
}

export function setVectorLength(state: State, key: 'vl' | 'svl', value: unknown): void {
  const length = typeof value === 'string' || typeof value === 'number' ? Number(value) : NaN;
  if (!VECTOR_LENGTHS.includes(length)) {
    throw new AslError(
      'input',
      `${key} must be one of ${VECTOR_LENGTHS.join(', ')} bits, but is ${shown(value)}`,
    );
  }
  state[key] = length;
}

const written = new WeakMap<State, ByteRun[]>();

/** The bytes that were given for a state, in order. Unlike its memory, these tell a zero that was given from one that was not. */
export function givenMemory(state: State): readonly ByteRun[] {
  return written.get(state) ?? [];
}

export function writeMemory(state: State, address: bigint, bytes: Uint8Array): void {
  const width = addressWidth(state.isa);
  if (address >> BigInt(width) !== 0n)
    throw new AslError('input', `the address ${hex(address)} does not fit in ${width} bits`);
  try {
    const run = { address: untagged(state, address), bytes };
    state.memory.writeBytes(run.address, bytes);
    if (!written.get(state)?.push(run)) written.set(state, [run]);
  } catch (error) {
    throw error instanceof Failure ? new AslError('limit', error.message, { advice: error.advice }) : error;
  }
}

/** Refuses a state in which a register holds more than its length now allows. */
export function checked(state: State): State {
  for (const register of registersOf(state.isa)) {
    const value = register.get(state);
    if (value !== 0n) checkFits(state, register, value);
  }
  if (state.controls) checkLevel(state, state.controls);
  return state;
}
