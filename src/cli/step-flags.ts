import type { Dialect } from '../parser/source.js';
import type { GuestFlags } from './emulate-flags.js';
import type { CodeFlags } from './options.js';

export interface StepFlags extends CodeFlags, GuestFlags {
  stdin?: string;
  case?: string;
  id?: string;
  dialect?: Dialect;
}

export interface TraceFlags extends StepFlags {
  depth?: string;
  html?: string;
  instruction?: string;
}
