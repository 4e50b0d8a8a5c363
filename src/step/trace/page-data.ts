/** A trace as the views in src/views take it. It is plain JSON, so that a page can hold it or a worker send it. */
import type { Line } from '../view/text.js';

/** What the page shows once a statement has run. */
export interface PageStep {
  readonly source?: number;
  readonly rows?: [number, number];
  readonly in?: string;
  readonly effects: Line[];
  /** How many variables there are, and those that differ from the step before. */
  readonly count: number;
  readonly variables: [position: number, text: string][];
}

export interface PageSource {
  /** Empty for any text but the instruction's own. */
  readonly title: string;
  readonly file: string;
  readonly lines: { readonly line: number; readonly mended?: boolean; readonly pieces: Line }[];
}

/** `versions` has the whole value at first, and then the lanes that each step changed. */
export interface Track {
  readonly name: string;
  readonly label: string;
  readonly kind: 'plain' | 'vector' | 'predicate' | 'counter' | 'flags';
  readonly role: 'read' | 'variable' | 'written';
  /** For a vector of floats: the size of a lane. Each lane's text is then its bits, a space, and its number. */
  readonly floatBytes?: number;
  readonly versions: { step: number; lanes: [lane: number, text: string][] }[];
  /** For a counter: its fields, from bit 15 down, and its meaning. */
  counter?: { fields: [name: string, bits: string][]; meaning: string };
}

export interface Transfer {
  readonly step: number;
  readonly kind: 'read' | 'write';
  readonly address: string;
  readonly digits: string;
  readonly lanes: [track: number, lane: number][];
}

export interface Picture {
  readonly laneBytes: number;
  readonly tracks: Track[];
  readonly transfers: Transfer[];
  /** What was too much to draw. */
  readonly notice?: string;
}

export interface PageData {
  readonly steps: PageStep[];
  readonly title: string;
  readonly facts: [label: string, text: string][];
  /** Absent if the run was too long for a page, which `notice` then says. */
  readonly outcome?: string;
  readonly notice?: string;
  readonly sources: PageSource[];
  readonly picture: Picture;
}
