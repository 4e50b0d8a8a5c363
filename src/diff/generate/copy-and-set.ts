/**
 * The operands of A64's CPY and SET. An implementation may do as it likes with operands that no prologue
 * leaves, and with a forward-only copy onto itself, so cases have neither.
 */
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import { findRegister } from '../../runtime/registers.js';
import type { Trial } from '../tracer.js';
import type { MemoryWindow } from '../traits.js';
import { fillMemory, overlaps, USUAL_WINDOW, type Span } from './addresses.js';
import type { Random } from './random.js';

const LONGEST = 0x10_0000;
const GRANULE = 16;

export function isCopyOrSet(opcode: number): boolean {
  return (opcode & 0x3b200c00) === 0x19000400;
}

interface Form {
  readonly destination: Register | undefined;
  readonly source: Register | undefined;
  readonly size: Register | undefined;
  readonly isPrologue: boolean;
  /** CPY, as against CPYF. */
  readonly mayGoBackwards: boolean;
  readonly setsTags: boolean;
}

function formOf(opcode: number): Form {
  const field = (low: number, width: number): number => (opcode >>> low) & ((1 << width) - 1);
  const isSet = field(22, 2) === 3;
  return {
    destination: findRegister(`x${field(0, 5)}`),
    source: isSet ? undefined : findRegister(`x${field(16, 5)}`),
    size: findRegister(`x${field(5, 5)}`),
    isPrologue: field(isSet ? 14 : 22, 2) === 0,
    mayGoBackwards: !isSet && field(26, 1) === 1,
    setsTags: isSet && field(26, 1) === 1,
  };
}

/** A prologue clears C if it leaves a forward count below zero, which Arm calls option A. */
const countsUp = (state: State): boolean => (findRegister('nzcv')!.get(state) & 2n) === 0n;

/** All that it may touch, under either option; undefined if the architecture does not settle its result. */
export function copySpans({ opcode, before }: Trial): Span[] | undefined {
  const { destination, source, size, isPrologue, mayGoBackwards } = formOf(opcode);
  const count = Number(BigInt.asIntN(64, size?.get(before) ?? 0n));
  const length = Math.abs(count);
  const isNegative = !isPrologue && countsUp(before);
  const isWellFormed = count === 0 || count < 0 === isNegative || (isNegative && mayGoBackwards);
  const spans = [destination, source].flatMap((register) =>
    register ? { address: register.get(before) - BigInt(length), size: 2 * length } : [],
  );
  const isTangled = spans.length === 2 && overlaps(spans[0], spans[1]) && !(isPrologue && mayGoBackwards);
  return isWellFormed && length <= LONGEST && !isTangled ? spans : undefined;
}

export function arrangeCopy(random: Random, { opcode, before }: Trial, declared?: MemoryWindow): void {
  const { destination, source, size, isPrologue, mayGoBackwards, setsTags } = formOf(opcode);
  const window = declared ?? USUAL_WINDOW;
  const quarter = Math.min(2 ** 30, Number(window.size / 4n));
  const unit = setsTags && random.chance(0.9) ? GRANULE : 1;
  const rounded = (value: number): bigint => BigInt(value - (value % unit));
  const length = rounded(
    random.below(Math.min(quarter / 2, random.deal('copy length', [1, 16, 64, 64, 300]))),
  );
  const places = [1, 3].map((n) => window.start + rounded(n * quarter + random.below(quarter / 4)));
  if (random.chance(0.5)) places.reverse();
  if (isPrologue && mayGoBackwards && random.chance(0.4))
    places[1] = places[0] + BigInt(random.below(2 * Number(length))) - length;
  const isNegative = !isPrologue && countsUp(before) && !(mayGoBackwards && random.chance(0.5));
  size?.set(before, BigInt.asUintN(64, isNegative ? -length : length));
  [destination, source].forEach((register, i) => register?.set(before, places[i]));
  fillMemory(random, before, copySpans({ opcode, before }) ?? [], declared);
}
