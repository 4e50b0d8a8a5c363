/** A page as it stands in the user's file: sorted into its parts, but not yet checked or mended. */
import type { Closure, Drawing, Line } from '../readers/blocks.js';

export interface Variant {
  label?: string;
  /** Such as `sf == 0`. */
  condition?: Line;
  name?: string;
  syntax?: string;
  preferredWhen?: string;
  equivalent?: string;
}

/** Encodings that share a diagram and a decode. */
export interface EncodingClass {
  label: string;
  drawing?: Drawing;
  variants: Variant[];
  decode: Line[];
}

export interface Sheet {
  readonly file: string;
  /** Empty if the page has none. */
  title: string;
  id?: string;
  group?: string;
  summary?: string;
  aliasOf?: string;
  classes: EncodingClass[];
  sharedDecode: Line[];
  operation: Line[];
  /** The first line of each piece of code that belongs to no section. */
  strays: Line[];
  /** What the user should know of how its code was sorted. */
  remarks: Line[];
  /** How each block of its code ends; undefined for one that no markup bounds. */
  closures: (Closure | undefined)[];
  /** The lines that explain the symbols of the templates. */
  symbols?: string[];
  /** Errata vouch for the end of the Operation. */
  knownWhole?: boolean;
}

/** The code of a page, under the names by which reports and errata know its sections. */
export function sectionsOf({ classes, sharedDecode, operation }: Sheet): Map<string, Line[]> {
  return new Map([
    ...classes.map(({ decode }, i): [string, Line[]] => [`Decode ${i + 1}`, decode]),
    ['Shared Decode', sharedDecode],
    ['Operation', operation],
  ]);
}

export function stemOf(file: string): string {
  const stem = file
    .split(/[\\/]/)
    .at(-1)!
    .replace(/(?<=.)\.\w+$/, '');
  return stem.split('--')[0].replace(/[^\p{L}\p{N}_.-]+/gu, '_') || 'page';
}

/** What errata call the page. */
export function nameOf({ title, file }: Sheet): string {
  return title || stemOf(file);
}

export function textOfLines(lines: readonly Line[]): string {
  return lines.map(({ text }) => text).join('\n');
}
