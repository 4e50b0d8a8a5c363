/** What the readers make of pages. It is plain JSON, so that a whole release can be cached. */
import type { Definition } from '../parser/outline.js';
import type { Source } from '../parser/source.js';
import type { Isa } from '../runtime/isa.js';
import type { Damage } from './damage/finding.js';
import type { RegisterPage } from './registers/model.js';

/** An opcode fits when `(opcode & mask) >>> 0 === bits`. */
export interface BitPattern {
  readonly mask: number;
  readonly bits: number;
}

export interface Field {
  readonly name: string;
  /** Most are one piece. The most significant comes first. */
  readonly pieces: readonly { readonly low: number; readonly width: number }[];
}

export interface Diagram {
  readonly fixed: BitPattern;
  /** The `!=` constraints: an opcode that fits one of these is not this encoding. */
  readonly excluded: readonly BitPattern[];
  /** The bits drawn as (0) and (1). */
  readonly shouldBe: BitPattern;
  readonly fields: readonly Field[];
}

/** What a page allows an implementation to do in one CONSTRAINED UNPREDICTABLE case. */
export interface Constraint {
  /** Usually an ASL condition on the variables of the decode. */
  readonly when: string;
  readonly allowed: readonly string[];
}

export interface Encoding {
  readonly name: string;
  /** Absent for A64. The diagram of a 16-bit encoding lies in the low half, with the high half fixed at zero. */
  readonly isa?: Exclude<Isa, 'a64'>;
  readonly constraints?: readonly Constraint[];
  /** As the page heads it, such as "Post-index, 64-bit". */
  readonly label: string;
  /** The assembler template. */
  readonly syntax: string;
  /** Absent where the page has none that can be used; the encoding then runs only by name. */
  readonly diagram?: Diagram;
  /** With no diagram: the fields that the decode reads, and the width of each where the text settles it. */
  readonly undrawnFields?: readonly { readonly name: string; readonly width?: number }[];
  /** The decode, then any decode that the page's encodings share. */
  readonly decode: readonly Source[];
  /** On an alias page: the ASL condition under which disassemblers prefer this spelling. */
  readonly preferredWhen?: string;
}

export interface Page {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly file: string;
  /** Arm's class of instruction, such as `general`, `advsimd` or `sve2`; empty if the page does not say. */
  readonly group: string;
  readonly encodings: readonly Encoding[];
  readonly operation: readonly Source[];
  /** Which MOVPRFX may come before it. Absent where the page's format does not say. */
  readonly movprfx?: 'none' | 'unpredicated' | 'any';
  /** On an alias page, which has no pseudocode: the page that has. */
  readonly aliasOf?: { readonly id: string; readonly title: string };
  /** For the disassembler; see `unpackNotation`. */
  readonly notation?: string;
  /** Set if its code is damaged. It is kept so that its opcodes are refused, and not left to some other page. */
  readonly damaged?: Damage;
}

/** A release, or the loose pages of one `--spec`. */
export interface Bundle {
  readonly pages: readonly Page[];
  /** The shared pseudocode. */
  readonly shared: readonly Definition[];
  readonly registers?: readonly RegisterPage[];
  /** It holds every page of a release, so an opcode that no page covers is unallocated. */
  readonly whole: boolean;
  /** It goes after every release, and not before as loose pages do. */
  readonly isFallback?: boolean;
  /** What the user should know about how it was read. */
  readonly notes: readonly string[];
  /** That of the damaged pages, and the diagrams that cannot be used. */
  readonly damage?: readonly Damage[];
  readonly unreadable?: readonly UnreadableFile[];
}

/** `id` and `title` are as much as can be told of which page it was. */
export interface UnreadableFile extends Pick<Page, 'id' | 'title'> {
  /** The place and the cause. */
  readonly summary: string;
}

/** Why an encoding must not run. */
export interface Refusal {
  readonly message: string;
  readonly advice?: string;
}

export interface Instruction {
  readonly page: Page;
  readonly encoding: Encoding;
}

export function isaOf({ isa }: Encoding): Isa {
  return isa ?? 'a64';
}

export function isAArch32({ encodings }: Page): boolean {
  return encodings.some(({ isa }) => isa !== undefined);
}
