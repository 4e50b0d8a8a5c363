import type { Dialect } from '../parser/source.js';
import type { InstructionFlags } from './options.js';

export interface StepFlags extends InstructionFlags {
  case?: string;
  id?: string;
  dialect?: Dialect;
}

export interface TraceFlags extends StepFlags {
  depth?: string;
  html?: string;
}
