import type { Int } from './integer.js';

export type MemoryUse = 'read' | 'write' | 'fetch';

/**
 * What lies between the processor and the bytes: a process's page permissions, or a board's devices.
 * It is part of the state.
 */
export interface Bus {
  /** Whether the 4 KiB page with this number is ordinary memory that allows the use. */
  allows(page: number, use: MemoryUse): boolean;
  /** A read that `allows` refused. A device answers it, or it throws a Failure. */
  read(address: bigint, size: number, use: MemoryUse): Int;
  /** Likewise for a write. */
  write(address: bigint, size: number, value: Int): void;
  /** Whether a device lies at an address that `allows` refused. If not, `system` takes an external abort. */
  answers?(address: bigint): boolean;
  /** PROT_BTI and PROT_MTE, on `linux`. */
  isGuarded?(page: number): boolean;
  isTagged?(page: number): boolean;
  clone(): Bus;
}
