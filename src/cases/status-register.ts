/** CPSR, as debuggers and the kernel show PSTATE: one word in the layout of SPSR. */
import { AslError } from '../parser/diagnostic.js';
import { PRIVILEGED_PSTATE } from '../runtime/control-registers.js';
import type { Isa } from '../runtime/isa.js';
import { findRegister, type Register } from '../runtime/registers.js';
import type { State } from '../runtime/state.js';

export const STATUS_NAMES: ReadonlySet<string> = new Set(['cpsr', 'pstate', 'psr', 'apsr', 'pst']);

/** A register of the state, and a run of its bits: `from` in that register, and `at` in the word. */
type Part = readonly [name: string, at: number, width: number, from?: number];

const A64_PARTS: readonly Part[] = [
  ['nzcv', 28, 4],
  ['tco', 25, 1],
  ['dit', 24, 1],
  ['ssbs', 12, 1],
];
/** Only `system` has these. */
const PRIVILEGED_PARTS: readonly Part[] = [
  ['el', 2, 2],
  ['spsel', 0, 1],
  ['daif', 6, 4],
  ['btype', 10, 2],
  ['allint', 13, 1],
  ['il', 20, 1],
  ['ss', 21, 1],
  ['pan', 22, 1],
  ['uao', 23, 1],
];
const AARCH32_PARTS: readonly Part[] = [
  ['nzcv', 28, 4],
  ['q', 27, 1],
  ['it', 25, 2],
  ['ssbs', 23, 1],
  ['dit', 21, 1],
  ['ge', 16, 4],
  ['it', 10, 6, 2],
  ['e', 9, 1],
];
const IN_AARCH32 = 0x10n;
const IN_T32 = 0x20n;

const ones = (width: number): bigint => (1n << BigInt(width)) - 1n;

export function statusRegister(name: string, isa: Isa): Register {
  const partsOf = ({ tlb }: State): { register: Register; at: bigint; mask: bigint; from: bigint }[] =>
    (isa === 'a64' ? [...A64_PARTS, ...(tlb ? PRIVILEGED_PARTS : [])] : AARCH32_PARTS).map(
      ([part, at, width, from = 0]) => ({
        register: findRegister(part, isa) ?? PRIVILEGED_PSTATE.find((each) => each.name === part)!,
        at: BigInt(at),
        mask: ones(width),
        from: BigInt(from),
      }),
    );
  return {
    name,
    bank: 'scalar',
    width: () => (isa === 'a64' ? 64 : 32),
    get: (state) =>
      partsOf(state).reduce(
        (word, { register, at, mask, from }) => word | (((register.get(state) >> from) & mask) << at),
        state.isa === 'a64' ? 0n : state.isa === 'a32' ? IN_AARCH32 : IN_AARCH32 | IN_T32,
      ),
    set(state, word) {
      if (isa === 'a64' && word & IN_AARCH32)
        throw new AslError('input', `this ${name} is of AArch32`, { advice: 'give --isa a32 or --isa t32' });
      // APSR has no mode, and says nothing of the instruction set.
      if (isa !== 'a64' && word & (IN_AARCH32 | IN_T32)) state.isa = word & IN_T32 ? 't32' : 'a32';
      for (const { register, at, mask, from } of partsOf(state))
        register.set(state, (register.get(state) & ~(mask << from)) | (((word >> at) & mask) << from));
    },
  };
}

/** The privilege is the one part that is left out and that changes what instructions do. */
export function describeUntaken(name: string, word: bigint, isa: Isa): string | undefined {
  if ((word & 0xfn) === 0n) return undefined;
  const privilege = isa === 'a64' ? `EL${(word >> 2n) & 3n}` : 'a privileged mode';
  return `${name} says ${privilege}, but only its flags are taken from it`;
}
