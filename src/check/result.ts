/** What the library's `check` takes and gives. */
import type { ErrorKind } from '../parser/diagnostic.js';
import type { Dialect } from '../parser/source.js';
import type { LoadOptions } from '../spec/load.js';
import type { MachineOptions } from '../machine/machine.js';

export interface CheckSettings extends MachineOptions, Pick<LoadOptions, 'errata' | 'shippedErrata'> {
  /** What the checked text may call on. */
  readonly spec?: readonly string[];
  /** Of `.asl` files; detected if absent. */
  readonly dialect?: Dialect;
  readonly parseOnly?: boolean;
}

export interface Fault {
  readonly kind: ErrorKind;
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly advice?: string;
  /** The rule of the ASL Reference that is broken, such as `TypingRule.SFor`. */
  readonly rule?: string;
}

export interface CheckResult {
  readonly pages: number;
  readonly encodings: number;
  readonly definitions: number;
  readonly faults: readonly Fault[];
  /** Where pages and shared pseudocode break the type rules. They run regardless, so these are not faults. */
  readonly departures: readonly Fault[];
  /** Undefined names that only system-level code needs. */
  readonly systemNames: readonly string[];
  /** Undefined names that are left to Arm's shared pseudocode, when none is loaded. */
  readonly releaseNames: readonly string[];
}
