/** Parsing is most of a first check. It is shared among the cores, and leaves its trees in the cache. */
import { createParser } from '../host/node-parser.js';
import { shareOut, usableCores } from '../host/threads.js';
import { AslError } from '../parser/diagnostic.js';
import type { Definition } from '../parser/outline.js';
import type { ParseLimits, Parser } from '../parser/parser.js';
import type { Source } from '../parser/source.js';
import type { Page } from '../spec/model.js';

export interface Piece {
  readonly source: Source;
  readonly rule: 'statements' | 'declarations';
}

const PIECES_PER_THREAD = 200;
const PIECES_SAMPLED = 40;

/** A fault is left for the check itself to meet and report. */
export function parseInto(parser: Parser, { source, rule }: Piece): void {
  try {
    parser[rule](source);
  } catch (error) {
    if (!(error instanceof AslError)) throw error;
  }
}

export async function parseAhead(
  { pages, shared }: { readonly pages: readonly Page[]; readonly shared: readonly Definition[] },
  { nesting, tokens, source }: ParseLimits,
  onProgress?: (done: number, total: number, label: string) => void,
): Promise<void> {
  const ofPages = pages
    .filter(({ damaged }) => !damaged)
    .flatMap(({ encodings, operation }) => [...encodings.flatMap(({ decode }) => decode), ...operation]);
  const all = [
    ...ofPages.map((each): Piece => ({ source: each, rule: 'statements' })),
    ...shared.map((each): Piece => ({ source: each.source, rule: 'declarations' })),
  ];
  const pieces = [...new Map(all.map((piece) => [piece.source.text, piece])).values()];
  if (pieces.length < 2 * PIECES_PER_THREAD || usableCores() < 2) return;
  const limits = { nesting, tokens, source };
  const parser = createParser(limits);
  const sample = pieces.filter((_, i) => i % Math.floor(pieces.length / PIECES_SAMPLED) === 0);
  if (sample.filter((piece) => parser.hasTree(piece.source, piece.rule)).length > 0.9 * sample.length) return;
  await shareOut(pieces, {
    work: (piece) => parseInto(parser, piece),
    worker: 'parse.worker',
    workerData: limits,
    itemsPerThread: PIECES_PER_THREAD,
    onProgress: (done, piece) => onProgress?.(done, pieces.length, `parsing ${piece.source.file}`),
  });
}
