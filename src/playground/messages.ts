/** What the page and its worker say to each other. All of it can be cloned. */
import type { StateJson } from '../cases/state-json.js';
import type { Isa } from '../runtime/isa.js';
import type { Field } from '../spec/model.js';
import type { PageData } from '../step/trace/page-data.js';

export type LaneBase = 'auto' | 'hex' | 'signed' | 'unsigned';

/** A lane, a byte or a whole register. */
export interface Cell {
  /** What `--set` calls it. */
  readonly key: string;
  readonly text: string;
  readonly title: string;
  /** For a bit: the value that a click gives `key`. */
  readonly toggle?: string;
  readonly isOn?: boolean;
  /** The instruction gave it a new value, or stored to it. */
  readonly changed?: boolean;
  /** What the unedited text gives, where that differs. */
  readonly unedited?: string;
}

export interface Row {
  readonly label: string;
  readonly kind: 'number' | 'lanes' | 'bits';
  readonly cells: readonly Cell[];
  /** How many cells stand side by side. */
  readonly columns: number;
  readonly hint: string;
}

/** A piece of pseudocode that can be edited. */
export interface Editable {
  readonly key: string;
  readonly title: string;
  readonly original: string;
}

export interface Choice {
  readonly isa: Isa;
  /** An encoding's name, an opcode, or assembly. */
  readonly what: string;
  readonly heading: string;
  readonly detail: string;
}

/** All that the user has said. An input that `given` lacks gets an example value. */
export interface Question {
  readonly isa: Isa;
  readonly opcode: number;
  readonly given: StateJson;
  readonly base: LaneBase;
  readonly depth: number;
  /** New text, by `Editable.key`. */
  readonly edits: Readonly<Record<string, string>>;
}

export interface Answer {
  readonly opcode: string;
  readonly width: number;
  readonly fields: readonly Field[];
  readonly assembly: string;
  readonly title: string;
  readonly summary: string;
  readonly syntax: string;
  /** Every input, so that a link needs no example values. */
  readonly state: StateJson;
  /** Absent if the instruction has no scalable vector. */
  readonly modes?: { readonly length: number; readonly sm: boolean; readonly za: boolean };
  readonly inputs: readonly Row[];
  readonly results: readonly Row[];
  readonly verdicts: readonly (readonly [text: string, style: '' | 'warning' | 'error'])[];
  readonly trace?: PageData;
  /** One for each of `trace.sources`. */
  readonly editables: readonly (Editable | undefined)[];
}

export interface Shelf {
  readonly files: readonly string[];
  readonly encodings: number;
  readonly notes: readonly string[];
}

/** What the worker does. */
export interface Engine {
  /** Loads what was remembered. */
  open(): Promise<Shelf>;
  add(files: readonly File[]): Promise<Shelf>;
  forget(name: string): Promise<Shelf>;
  search(query: string, isa: Isa): Choice[];
  opcodeOf(choice: Choice): number;
  /** The new `given`, once a cell or a mode has been set to `text`. */
  change(question: Question, key: string, text: string): StateJson;
  answer(question: Question): Answer;
}

export interface Call {
  readonly method: keyof Engine;
  readonly args: unknown[];
}

/** Each call gets one `value` or `error`, in order, after any `progress`. */
export type Reply =
  | { readonly value: unknown }
  | { readonly error: string }
  | { readonly progress: { readonly text: string; readonly share?: number } };
