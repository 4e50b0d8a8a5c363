/** What every format but XML is first reduced to: the parts of a page, in the order that a person reads them. */
import type { LineOrigin } from '../../parser/source.js';

export interface Line extends LineOrigin {
  readonly text: string;
  /** The code is interrupted just above this line, as by the end of a printed page. */
  readonly afterBreak?: boolean;
}

/** What ends a block of code: an end tag, a closing fence, or the end of a file that stops inside the block. */
export type Closure = 'tag' | 'fence' | 'cut';

export interface Cell {
  readonly text: string;
  /** In bits. Absent where the format does not keep it. */
  readonly width?: number;
}

/** A diagram as it is drawn, before anything is believed of it. */
export interface Drawing {
  /** The row of digits and fields. */
  readonly row: Line;
  readonly cells: readonly Cell[];
  /** The row below, which names bits that are fixed. */
  readonly names: readonly Cell[];
  /** The widths come from counting empty cells or the like, and are checked against the usual ones. */
  readonly inferred?: boolean;
  readonly fault?: string;
}

export type Block =
  | { readonly kind: 'text'; readonly line: number; readonly text: string; readonly heading?: boolean }
  | { readonly kind: 'anchor'; readonly name: string }
  | { readonly kind: 'drawing'; readonly drawing: Drawing }
  | { readonly kind: 'code'; readonly lines: readonly Line[]; closure?: Closure };
