/** What `diff` must know of an execution state, whose modules supply it. */
import type { Isa } from '../../runtime/isa.js';
import type { Register } from '../../runtime/registers.js';
import type { Diagram, Field } from '../../spec/model.js';
import * as a64 from './a64.js';
import * as aarch32 from './aarch32.js';

type Masks = Readonly<Record<string, bigint>>;

export interface Architecture {
  readonly PC: Register;
  /** By register, the fields that steer an instruction. */
  readonly CONTROLS: Readonly<Record<string, Masks>>;
  /** Where an instruction's exceptions gather. */
  readonly STATUS: { readonly name: string; readonly mask: bigint };
  /** For each control or status register, the bits that a case may set on this processor. */
  settableBits(hasFeature: (label: string) => boolean): Map<string, bigint>;
  /** The prefix of the registers that a field chooses among, if any. */
  bankOf(field: Field): string | undefined;
  /** The number that stands for SP, zero or PC. */
  specialNumber(bank: string | undefined): number | undefined;
  numbered(bank: string, number: number): Register | undefined;
  /** The reverse of `numbered`. */
  placeOf(register: Register): [bank: string, number: number] | undefined;
  /** The registers on which an address may be based, the likeliest first. */
  possibleBases(diagram: Diagram, opcode: number): Register[];
}

export function architectureOf({ isa = 'a64' }: { readonly isa?: Isa }): Architecture {
  return isa === 'a64' ? a64 : aarch32;
}

export const NOPS: Readonly<Record<Isa, number>> = { a64: 0xd503201f, a32: 0xe320f000, t32: 0xbf00 };

/** The named fields of the registers that have them. */
export const FIELDS: Readonly<Record<string, Masks>> = { ...a64.FIELDS, ...aarch32.FIELDS };
