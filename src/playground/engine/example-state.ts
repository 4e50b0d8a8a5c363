/** With every register zero, few instructions show what they do. So each input that the user has not set gets a telling value. */
import { encodeCounter } from '../../cases/counter.js';
import { packLanes } from '../../cases/setting-values.js';
import { overlay, type StateJson } from '../../cases/state-json.js';
import type { Execution } from '../../machine/execution.js';
import type { Machine } from '../../machine/machine.js';
import { findRegister, registersOf, type Register } from '../../runtime/registers.js';
import { blankState, type State } from '../../runtime/state.js';
import { floatBits } from './lane-text.js';
import { Operands, type Operand } from './operands.js';

export interface Trial {
  readonly execution: Execution;
  readonly after: State;
  /** In order. A register that was written first is not read. */
  readonly read: Register[];
  readonly written: Register[];
}

export interface Example {
  readonly state: State;
  readonly operands: Operands;
  readonly inputs: Register[];
  /** The addresses that are read. */
  readonly bytes: bigint[];
}

/** Setting one input may lead the text to read another. */
const MOST_ROUNDS = 5;
const NUMBERS = [42n, 7n, 3n, 100n];
/** A loop's counter and its limit. */
const RISING_NUMBERS = [7n, 10n];
const MODES = [[], ['sm'], ['za'], ['sm', 'za']];
const NO_OPERAND = /^(pc|sm|za|dit|ssbs|tco|fpsr|it|e)$/;

export function tryOut(machine: Machine, opcode: number, state: State): Trial {
  const [read, written, after] = [new Set<Register>(), new Set<Register>(), state.clone()];
  machine.processor.watcher = {
    register: (kind, register) =>
      void (kind === 'write' ? written.add(register) : written.has(register) || read.add(register)),
  };
  const execution = machine.execute(after, opcode);
  machine.processor.watcher = undefined;
  return { execution, after, read: [...read], written: [...written] };
}

function exampleLanes({ width, laneSize, float }: Operand, index: number): bigint {
  const count = width / laneSize;
  const lanes = Array.from({ length: count }, (_, lane) => {
    if (float)
      return floatBits(
        String(index % 2 === 0 ? 1.5 + ((lane + 2 * index) % 12) : 0.25 * (1 + ((lane + index - 1) % 8))),
        float,
      );
    if (count === 1) return NUMBERS[index % NUMBERS.length];
    return BigInt.asUintN(
      laneSize,
      BigInt(laneSize === 8 ? 0x40 * index + lane : (lane + 1) * 10 ** (index % 4)),
    );
  });
  return packLanes(lanes, laneSize);
}

/** `index` counts the inputs of its kind. A predicate leaves its last lanes inactive, to show what happens to those. */
function exampleValue(operand: Operand, index: number, operands: Operands, state: State): bigint {
  const { register, kind, width, laneSize } = operand;
  const lanes = state.currentVL / laneSize;
  if (kind === 'vector') return exampleLanes(operand, index);
  if (register.name === 'ffr') return (1n << BigInt(width)) - 1n;
  if (kind === 'predicate') {
    const isActive = (lane: number): boolean =>
      index === 0 ? lane < Math.ceil(0.75 * lanes) : (lane >> (index - 1)) % 2 === 0;
    return packLanes(
      Array.from({ length: lanes }, (_, lane) => BigInt(isActive(lane))),
      laneSize / 8,
    );
  }
  if (kind === 'counter') {
    const vectors = /4>/.test(operands.instruction?.encoding.syntax ?? '') ? 4 : 2;
    const count = vectors * lanes - Math.floor((11 * lanes) / 16);
    return BigInt(
      encodeCounter({ elementSize: Math.min(64, laneSize), count, inverted: false }, state.currentVL),
    );
  }
  const place = operands.placeInAddress(register);
  if (place) return place === 'base' ? 0x1000n * BigInt(index + 1) : 1n;
  if (!/^[xr]\d/.test(register.name)) return 0n;
  const numbers = operands.assembly.startsWith('while') ? RISING_NUMBERS : NUMBERS;
  return numbers[index % numbers.length];
}

/** Streaming mode and ZA are switched on if that is what ends a trap, unless the user has set them. */
function withModes(machine: Machine, opcode: number, given: StateJson): State {
  const states = MODES.filter((modes) => machine.spec.isa === 'a64' || modes.length === 0).map((modes) => {
    const state = overlay(blankState(machine.spec.isa), {
      ...Object.fromEntries(modes.map((mode) => [mode, 1])),
      ...given,
    });
    // A vector that was given at a greater length keeps its low lanes.
    for (const register of registersOf(state.isa))
      register.set(state, BigInt.asUintN(register.width(state), register.get(state)));
    return state;
  });
  return states.find((state) => machine.execute(state.clone(), opcode).outcome !== 'trap') ?? states[0];
}

export function givenBytes({ mem = {} }: StateJson): Set<bigint> {
  return new Set(
    Object.entries(mem).flatMap(([at, digits]) =>
      Array.from({ length: digits.length / 2 }, (_, i) => BigInt(at) + BigInt(i)),
    ),
  );
}

/** The first of `machines` has the unedited text, so that an edit does not change the values. */
export function exampleOf(machines: readonly Machine[], opcode: number, given: StateJson): Example {
  const state = withModes(machines[0], opcode, given);
  const operands = new Operands(machines[0], opcode, state);
  const inputs: Register[] = [];
  const counts = new Map<string, number>();
  const admit = (register: Register): void => {
    const operand = operands.of(register, 'read');
    const kind = `${register.bank} ${operand.kind === 'number' && (operands.placeInAddress(register) ?? /^[xr]\d/.test(register.name))}`;
    const index = counts.get(kind) ?? 0;
    counts.set(kind, index + 1);
    inputs.push(register);
    if (!Object.hasOwn(given, register.name))
      register.set(state, exampleValue(operand, index, operands, state));
  };
  const isNew = (register: Register): boolean =>
    !inputs.includes(register) && !NO_OPERAND.test(register.name);
  if (operands.facts?.readsFlags) admit(findRegister('nzcv', state.isa)!);
  const [known, bytes] = [givenBytes(given), new Set<bigint>()];
  for (const machine of machines) {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { read, execution } = tryOut(machine, opcode, state);
      const fresh = read.filter(isNew);
      fresh.forEach(admit);
      if (fresh.length > 0) continue;
      for (const { address, size } of execution.accesses.filter(({ kind }) => kind === 'read'))
        for (let i = 0; i < size; i++) bytes.add(BigInt.asUintN(64, address + BigInt(i)));
      break;
    }
  }
  for (const address of bytes)
    if (!known.has(address)) state.memory.writeBytes(address, Uint8Array.of(Number((address + 1n) & 0xffn)));
  return { state, operands, inputs, bytes: [...bytes] };
}
