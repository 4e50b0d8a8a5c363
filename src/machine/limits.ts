import { DEFAULT_FILE_LIMITS, type FileLimits } from '../host/files.js';
import { DEFAULT_PARSE_LIMITS, type ParseLimits } from '../parser/parser.js';
import { DEFAULT_RUN_LIMITS, type RunLimits } from '../runtime/limits.js';

export interface Limits extends ParseLimits, RunLimits, FileLimits {
  /** Bytes in one line of cases. */
  readonly line: number;
  /** Instructions executed by one routine. */
  readonly instructions: number;
}

export const DEFAULT_LIMITS: Limits = {
  ...DEFAULT_PARSE_LIMITS,
  ...DEFAULT_RUN_LIMITS,
  ...DEFAULT_FILE_LIMITS,
  line: 1 << 24,
  instructions: 10_000,
};
