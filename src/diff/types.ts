/** The public types of `diff`. */
import type { Result } from '../cases/cases.js';
import type { MachineOptions } from '../machine/machine.js';
import type { StateJson } from '../cases/state-json.js';
import type { LoadOptions } from '../spec/load.js';
import type { Spec } from '../spec/spec.js';

/** A case with no `base` and no `expect`. Whatever its state leaves out is zero. */
export interface FlatCase {
  id: string | number;
  opcode: string;
  state: StateJson & { vl: number; svl: number; sm: number; za: number };
}

/** What a model may say of itself. The spec and the cases are then made to match. */
export interface ModelTraits {
  /** The only optional features that it has, such as `SME2`. Those that they build on are implied. */
  readonly features?: readonly string[];
  readonly withoutFeatures?: readonly string[];
  /** In bits. */
  readonly vectorLengths?: readonly number[];
  /** In bits; `vectorLengths` unless given. */
  readonly streamingVectorLengths?: readonly number[];
  /** The only memory that it has. */
  readonly memory?: { readonly start: number | bigint | string; readonly size: number | bigint | string };
  /** True unless set. */
  readonly checkStackAlignment?: boolean;
  /** It runs instructions as a Linux process, where a trap and UNDEFINED are the same signal. */
  readonly linuxProcess?: boolean;
}

export interface Model extends ModelTraits {
  run(testCase: FlatCase): Result | Promise<Result>;
}

/** How the spec is loaded and run. */
export type SpecOptions = MachineOptions & Omit<LoadOptions, 'limits'>;

export interface DiffOptions extends SpecOptions {
  /** A loaded spec, or paths as for `loadSpec`. */
  readonly spec?: Spec | string | readonly string[];
  /** An object, a function, or what `--model` takes. With no model, command or cases: the built-in model. */
  readonly model?: Model | Model['run'] | string;
  /** A shell command that speaks the protocol. */
  readonly modelCommand?: string;
  /** With the model `qemu`: what stands before the runner in its command. */
  readonly runnerPrefix?: string;
  /** Files of cases, to use in place of generated ones. With no model, their recorded results are compared. */
  readonly cases?: string | readonly string[];
  /** These go before what the model declares. */
  readonly traits?: ModelTraits;
  /** Globs, as for `asl list`. */
  readonly encodings?: string | readonly string[];
  /** Cases for each encoding. */
  readonly count?: number;
  readonly seed?: number | string;
  /** Worker threads. They need `spec` and `model` as names or paths. */
  readonly jobs?: number;
  /** `index` counts from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Seconds that the model may take over one case. */
  readonly timeout?: number;
  /** Ends the run early. The report then has `stopped`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (done: number, total: number, encoding: string) => void;
}

export interface AslLine {
  file: string;
  line: number;
  text: string;
}

export interface Mismatch {
  encoding: string;
  /** A wrong value, a wrong outcome, or a way in which the model gave no answer. */
  kind: 'value' | 'outcome' | 'error' | 'nonsense' | 'crash' | 'hang';
  /** How many of the encoding's cases disagreed. */
  count: number;
  case: FlatCase;
  expected: Result;
  actual: Result;
  /** The line that wrote the expected value, or that ended the instruction. */
  asl?: AslLine;
  /** Steps through the case. */
  command: string;
  /** The entry as the report prints it. */
  text: string;
  /** The first case of each other way in which the model gave no answer for this encoding. */
  others?: Mismatch[];
}

export interface Counts {
  cases: number;
  agree: number;
  disagree: number;
  /** Not compared, because the model or the spec could not run them. */
  unsupported: number;
}

export interface DiffReport extends Counts {
  mismatches: Mismatch[];
  /** Something was compared, all of it agreed, and `problems` is empty. */
  passed: boolean;
  /** Why the run is no pass, apart from its mismatches. */
  problems: string[];
  /** It ended before its last case. */
  stopped: boolean;
  /** Agreeing cases in which some bits were UNKNOWN, and so were not compared. */
  unknown: number;
  /** Agreeing cases that met a CONSTRAINED UNPREDICTABLE choice. */
  unpredictable: number;
  encodings: (Counts & { encoding: string })[];
  /** Where the spec itself gave no answer: the first cause for each encoding. */
  specGaps: { encoding: string; outcome: 'unsupported' | 'error'; message: string }[];
  /** The lines of the compared encodings' pages, and those that no compared case reached. */
  coverage: { lines: number; unreached: AslLine[] };
  seed: number | string;
  /** What the model declared, with `traits` laid over it. */
  traits: ModelTraits;
  notes: string[];
}
