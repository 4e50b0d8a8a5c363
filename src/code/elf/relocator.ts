/** What an architecture's relocations are made of. */
import type { Isa } from '../../runtime/isa.js';

/** The values that a relocation is computed from, by the letters of Arm's ELF specification. */
export interface Operands {
  /** The symbol's address and the addend, summed. */
  readonly target: bigint;
  /** The address of the place. */
  readonly place: bigint;
  /** Where the target lies from the thread pointer. */
  threadOffset(): bigint;
  /** The address of an entry of the global offset table that holds this value. */
  slotFor(value: bigint): bigint;
  readonly table: bigint;
  /** Undefined where there is no code. */
  isaAt(address: bigint): Isa | undefined;
  /** The address of these eight bytes of code, which the linker adds. */
  veneerFor(code: bigint): bigint;
}

export interface Relocator {
  /** In bytes. */
  readonly size: number;
  /** Takes what the place holds, and gives what it is to hold, or undefined if the value does not fit. */
  apply(old: bigint, operands: Operands): bigint | undefined;
}

/** What a dynamic loader does: store an address, or the result of calling one. */
export type DynamicKind = 'symbol' | 'relative' | 'indirect' | 'thread';

export interface RelocationSet {
  readonly wordSize: number;
  /** The bytes between the thread pointer and the first thread-local variable. */
  readonly threadHeader: bigint;
  readonly linking: ReadonlyMap<number, Relocator>;
  readonly dynamic: ReadonlyMap<number, DynamicKind>;
  /** Those that call or jump to their symbol. */
  readonly branches: ReadonlySet<number>;
}

export const fitsSigned = (value: bigint, width: number): boolean => BigInt.asIntN(width, value) === value;

export function insert(old: bigint, low: number, width: number, value: bigint): bigint {
  const mask = ((1n << BigInt(width)) - 1n) << BigInt(low);
  return (old & ~mask) | ((value << BigInt(low)) & mask);
}
