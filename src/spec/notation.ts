/** What a page says of its assembly language: the templates, and what each symbol in them stands for. */
import { asciiJson } from '../host/bytes.js';

export interface Explanation {
  /** As the template spells it, such as `<Xn|SP>`. */
  readonly symbol: string;
  /** The positions, among the page's encodings, of those that it is for. Absent where only its words tell. */
  readonly encodings?: readonly number[];
  /** In a list, each term and each description has a line to itself. */
  readonly text: string;
  /** The heading, then one row for each value. */
  readonly table?: readonly (readonly string[])[];
}

export interface Template {
  readonly text: string;
  /** When this one of several applies, such as "Inside IT block". */
  readonly comment?: string;
}

export interface Forms {
  /** Absent where `Encoding.syntax` is the only one. */
  readonly templates?: readonly Template[];
  /** On an alias page: the same instruction in the terms of the page that it stands for. */
  readonly equivalent?: string;
}

export interface Notation {
  readonly explanations: readonly Explanation[];
  /** One for each of the page's encodings. */
  readonly forms: readonly Forms[];
}

/** A release holds thousands, and a run needs a few. As strings they cost a warm start next to nothing. */
export function packNotation(notation: Notation): string {
  return asciiJson(notation);
}

export function unpackNotation(packed: string | undefined): Notation {
  return packed === undefined ? { explanations: [], forms: [] } : (JSON.parse(packed) as Notation);
}
