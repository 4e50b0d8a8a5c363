import type { MachineFlags } from './options.js';

/** Which cases to make, and for what processor. */
export interface CaseFlags extends MachineFlags {
  group?: string[];
  exclude?: string[];
  count?: string;
  seed?: string;
  shard?: string;
  features?: string;
  vl?: string;
  svl?: string;
  memory?: string;
  ignore?: string[];
  extraState?: string;
}

export interface DiffFlags extends CaseFlags {
  model?: string;
  modelCmd?: string;
  runnerPrefix?: string;
  cases?: string[];
  program?: string;
  gdb?: string;
  sysroot?: string;
  from?: string;
  jobs?: string;
  timeout?: string;
  baseline?: string;
  writeBaseline?: string;
  merge?: boolean;
  json?: boolean;
  junit?: string;
  html?: string;
  save?: string;
  verbose?: boolean;
}
