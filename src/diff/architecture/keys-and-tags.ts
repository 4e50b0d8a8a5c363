/** Pointer authentication and memory tags, which are compared on the machine `linux` with a model that has them. */
import { findSystemRegister } from '../../cases/system-state.js';
import type { Filler } from '../../runtime/filler.js';
import { big } from '../../runtime/integer.js';
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import { TAG_GRANULE, writeTags } from '../../runtime/tags.js';
import type { Instruction, Page } from '../../spec/model.js';
import { possibleBases } from './a64.js';
import { USUAL_WINDOW, type Span } from '../generate/addresses.js';
import { isCopyOrSet } from '../generate/copy-and-set.js';
import type { Random } from '../generate/random.js';
import type { Trial } from '../tracer.js';
import type { MemoryWindow } from '../traits.js';

export interface Secrets {
  readonly keys: boolean;
  readonly tags: boolean;
  /** It loads or stores tags, which are not among an execution's accesses. */
  readonly tagMemory: boolean;
}

const KEYS = ['apia', 'apib', 'apda', 'apdb', 'apga'].flatMap((key) => [
  `${key}keyhi_el1`,
  `${key}keylo_el1`,
]);
/** No instruction's offset takes it further than this from its base. */
const TAG_REACH = 4096 + 256;
const known = new WeakMap<Page, Secrets>();

export function secretsOf(page: Page): Secrets {
  if (!known.has(page)) {
    const has = (pattern: RegExp): boolean => page.operation.some(({ text }) => pattern.test(text));
    const tagMemory = has(/Mem(Set)?Tag/);
    known.set(page, {
      keys: has(/\b(AddPAC|Auth[ID][AB]|Strip\b)/),
      tags: tagMemory || has(/Choose\w*Tag|RandomTag/),
      tagMemory,
    });
  }
  return known.get(page)!;
}

/** A key that the model keeps to itself is as good as UNKNOWN. */
export function withOtherKeys({ opcode, before }: Trial, filler: Filler): Trial {
  const state = before.clone();
  for (const name of KEYS) findSystemRegister(name, state)?.set(state, big(filler.bits(64).value));
  return { opcode, before: state };
}

function tagBase({ encoding }: Instruction, opcode: number): Register | undefined {
  return isCopyOrSet(opcode) ? undefined : possibleBases(encoding.diagram!, opcode)[0];
}

/** All the memory whose tags it may touch. */
export function tagSpans(instruction: Instruction, { opcode, before }: Trial): Span[] {
  const base = secretsOf(instruction.page).tagMemory && tagBase(instruction, opcode);
  return base
    ? [{ address: BigInt.asUintN(56, base.get(before)) - BigInt(TAG_REACH), size: 2 * TAG_REACH }]
    : [];
}

/** Points the base, with a tag of its own, at the middle of the memory, and gives the granules around it tags. */
export function arrangeTags(
  random: Random,
  instruction: Instruction,
  { opcode, before }: Trial,
  declared?: MemoryWindow,
): void {
  const { start, size } = declared ?? USUAL_WINDOW;
  const middle = (start + size / 2n) & -BigInt(TAG_GRANULE);
  const offset = TAG_GRANULE * random.below(16) + random.deal('tag offset', [0, 0, 0, 0, 0, 8]);
  tagBase(instruction, opcode)?.set(before, middle + BigInt(offset) + (random.bits(4) << 56n));
  for (const { address, size: bytes } of tagSpans(instruction, { opcode, before }))
    writeTags(
      before.tags!,
      address + BigInt(TAG_GRANULE),
      random.bytes(bytes / TAG_GRANULE - 2).map((byte) => byte & 15),
    );
}

/** Linux and its emulators disagree on whether the top byte of a kernel's address is ignored. */
export const KERNEL_HALF = 1n << 55n;

export function isOnLinux(state: State): boolean {
  return state.controls?.catalogue.highestLevel === 0;
}
