import type { MachineFlags, StateFlags } from './options.js';

export interface GuestFlags extends MachineFlags, StateFlags {
  sysroot?: string;
  dir?: string[];
  env?: string[];
  el?: string;
  dtb?: string;
}

export interface EmulateFlags extends GuestFlags {
  stats?: boolean;
  json?: boolean;
}
