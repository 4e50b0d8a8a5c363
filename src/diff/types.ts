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

interface AddressRange {
  readonly start: number | bigint | string;
  readonly size: number | bigint | string;
}

/** What a model may say of itself. The spec and the cases are then made to match. */
export interface ModelTraits {
  /** The only optional features that it has, such as `SME2`. Those that they build on are implied. */
  readonly features?: readonly string[];
  readonly withoutFeatures?: readonly string[];
  /** As `--arch` and `--cpu` take them. Only the encodings of that processor are compared. */
  readonly arch?: string;
  readonly cpu?: string;
  /** In bits. */
  readonly vectorLengths?: readonly number[];
  /** In bits; `vectorLengths` unless given. */
  readonly streamingVectorLengths?: readonly number[];
  /** The only memory that it has. */
  readonly memory?: AddressRange;
  /** Where an instruction may lie, outside `memory`. By default, in the 64 KiB just above that. */
  readonly code?: AddressRange;
  /** What it leaves out on purpose, as `--ignore` takes it. */
  readonly ignore?: readonly string[];
  /** Parts of the state that a case sets only for a model that asks for them: `fpmr` and `tags`. */
  readonly extraState?: readonly string[];
  /** It signs pointers as a Linux process does, with keys that a case cannot set. */
  readonly secretKeys?: boolean;
  /** How many cases a program may be sent before it has answered the first. */
  readonly casesAhead?: number;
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

/** A program whose instructions are the cases. */
export interface ProgramOptions {
  /** An ELF file. With `gdb`, it only gives names to addresses. */
  readonly file?: string;
  readonly args?: readonly string[];
  /** `HOST:PORT`, or the path of a socket, at which a stub has the program stopped. Without it, QEMU is started. */
  readonly gdb?: string;
  /** Where QEMU finds the program's loader and libraries. */
  readonly sysroot?: string;
  /** A symbol or an address. The model runs alone until it comes there. */
  readonly from?: string;
  /** Where the program's standard output goes: to this process's, unless set. */
  readonly output?: 'inherit' | 'stderr' | 'ignore';
}

export interface ProgramReport {
  instructions: number;
  /** How many of them were not compared, their results being taken from the model. */
  taken: number;
  ending: string;
  /** Of the instruction on which they differ. */
  address?: string;
  symbol?: string;
}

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
  readonly program?: ProgramOptions;
  /** These go before what the model declares. */
  readonly traits?: ModelTraits;
  /** Globs, as for `asl list`. */
  readonly encodings?: string | readonly string[];
  /** Globs of encodings to leave out. */
  readonly exclude?: string | readonly string[];
  /** Only these of Arm's classes of instruction, such as `general` or `sve2`. */
  readonly groups?: string | readonly string[];
  /** A file of known failures, which do not fail the run. */
  readonly baseline?: string;
  /** Cases for each encoding, or the most instructions of a program. */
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
  /** How many of those this finding explains. */
  failures: number;
  /** What goes wrong, in words that hold for all those cases. It is the first of `differs`. */
  symptom: string;
  /** All that goes wrong in `case`. */
  differs: string[];
  /** What the failure needs, such as `only when Rn=31`. With any one of them taken away, the model agrees. */
  conditions: string[];
  /** Likewise, of the opcode's sizes and options. They play no part in grouping. */
  fields: string[];
  /** The baseline has it. */
  known?: boolean;
  mnemonic: string;
  /** The rarest names in the instruction's text, by which like instructions are recognised. */
  terms: string[];
  case: FlatCase;
  expected: Result;
  actual: Result;
  /** The case as it was before it was shrunk. */
  unshrunk: { case: FlatCase; expected: Result; actual: Result };
  /** The line that wrote the expected value, or that ended the instruction. */
  asl?: AslLine;
  /** Steps through the case. */
  command: string;
  /** The entry as the report prints it. */
  text: string;
  /** The encoding's other findings. */
  others?: Mismatch[];
}

/** Findings that are alike, in any number of encodings. */
export interface Cause {
  summary: string;
  conditions: string[];
  encodings: string[];
  /** How many cases it explains. */
  failures: number;
  /** The baseline has it. */
  known: boolean;
  reproducer: Mismatch;
}

export interface EncodingCounts extends Counts {
  encoding: string;
  /** Why the first case that was not compared was not. */
  reason?: string;
  /** Cases that were not run, because the model kept breaking down. */
  abandoned?: number;
}

export interface Counts {
  cases: number;
  agree: number;
  disagree: number;
  /** Not compared, because the model or the spec could not run them. */
  unsupported: number;
}

export interface DiffReport extends Counts {
  /** Of this format. */
  version: 1;
  causes: Cause[];
  /** One for each encoding that disagrees. */
  mismatches: Mismatch[];
  program?: ProgramReport;
  /** The lines of the baseline whose encodings were compared, and did not fail in that way. */
  fixed?: string[];
  /** The encodings of which under a quarter of the cases were compared. */
  hardlyCompared: string[];
  /** In the report of a shard: which it is, a hash of the run that it is part of, and what a merge needs to work out the coverage. */
  shard?: { index: number; count: number; plan?: string; reached: string[] };
  /** Something was compared, all of it agreed or is in the baseline, and `problems` is empty. */
  passed: boolean;
  /** Why the run is no pass, apart from its mismatches. */
  problems: string[];
  /** It ended before its last case. */
  stopped: boolean;
  /** Agreeing cases in which some bits were UNKNOWN, and so were not compared. */
  unknown: number;
  /** Agreeing cases that met a CONSTRAINED UNPREDICTABLE choice. */
  unpredictable: number;
  encodings: EncodingCounts[];
  /** Where the spec itself gave no answer: the first cause for each encoding. */
  specGaps: { encoding: string; outcome: 'unsupported' | 'error'; message: string }[];
  /** The lines of the compared encodings' pages, and those that no compared case reached. */
  coverage: { lines: number; unreached: AslLine[] };
  seed: number | string;
  /** What the model declared, with `traits` laid over it. */
  traits: ModelTraits;
  notes: string[];
}
