/** Slices and concatenations at known positions. They make no code. */
import * as bits from '../../runtime/bits.js';
import { Bits } from '../../runtime/bits.js';
import { extract } from '../../runtime/slices.js';
import { Term, Vector, type BitsOperand, type Piece, type Sort } from '../residual/term.js';

export function bitsSort(width: number): Sort {
  return { kind: 'bits', width };
}

export function vectorOf(source: Term): Vector {
  const { width } = source.sort as Sort & { kind: 'bits' };
  return new Vector(width, [{ source, low: 0, width }]);
}

export function piecesOf(value: BitsOperand): readonly Piece[] {
  return value instanceof Bits ? [{ source: value, low: 0, width: value.width }] : value.pieces;
}

/** The term, if the value is all of one. */
export function wholeTerm(value: BitsOperand): Term | undefined {
  const [{ source, width }, other] = piecesOf(value);
  return !other && source instanceof Term && (source.sort as { width: number }).width === width
    ? source
    : undefined;
}

/** Neighbours that continue each other become one piece, so that equal vectors have equal pieces. */
export function fromPieces(given: readonly Piece[]): BitsOperand {
  const pieces: Piece[] = [];
  let width = 0;
  for (const piece of given) {
    if (piece.width === 0) continue;
    width += piece.width;
    const last = pieces.at(-1);
    if (last?.source instanceof Bits && piece.source instanceof Bits) {
      const source = bits.concat(piece.source, last.source);
      pieces[pieces.length - 1] = { source, low: 0, width: source.width };
    } else if (last?.source === piece.source && last.low + last.width === piece.low) {
      pieces[pieces.length - 1] = { source: last.source, low: last.low, width: last.width + piece.width };
    } else pieces.push(piece);
  }
  if (width === 0) return bits.zeros(0);
  return pieces.length === 1 && pieces[0].source instanceof Bits
    ? pieces[0].source
    : new Vector(width, pieces);
}

/** The slice must lie inside the value. */
export function slice(value: BitsOperand, low: number, width: number): BitsOperand {
  if (value instanceof Bits) return extract(value, low, width);
  if (width === value.width) return value;
  const parts: Piece[] = [];
  let start = 0;
  for (const piece of value.pieces) {
    const from = Math.max(low - start, 0);
    const length = Math.min(low + width - start, piece.width) - from;
    start += piece.width;
    if (length <= 0) continue;
    const { source } = piece;
    if (source instanceof Bits) parts.push({ source: extract(source, from, length), low: 0, width: length });
    else parts.push({ source, low: piece.low + from, width: length });
  }
  return fromPieces(parts);
}

/** The least significant part comes first. */
export function join(...parts: BitsOperand[]): BitsOperand {
  return fromPieces(parts.flatMap(piecesOf));
}

export function replace(value: BitsOperand, low: number, part: BitsOperand): BitsOperand {
  const end = low + part.width;
  return join(slice(value, 0, low), part, slice(value, end, value.width - end));
}

export function zeroExtend(value: BitsOperand, width: number): BitsOperand {
  return width === value.width ? value : join(value, bits.zeros(width - value.width));
}

export function withoutLeadingZeros(value: Vector): Vector {
  const { source, width } = value.pieces.at(-1)!;
  if (!(source instanceof Bits && bits.isZero(source))) return value;
  return new Vector(value.width - width, value.pieces.slice(0, -1));
}

export function sameBits(a: BitsOperand, b: BitsOperand): boolean {
  if (a === b) return true;
  if (a instanceof Bits || b instanceof Bits)
    return a instanceof Bits && b instanceof Bits && a.width === b.width && a.value === b.value;
  return (
    a.pieces.length === b.pieces.length &&
    a.pieces.every(({ source, low, width }, i) => {
      const other = b.pieces[i];
      if (source instanceof Bits) return other.source instanceof Bits && sameBits(source, other.source);
      return source === other.source && low === other.low && width === other.width;
    })
  );
}

/** Cuts values of one width wherever any of them changes piece, and gives each stretch's position and width. */
export function commonStretches(values: readonly BitsOperand[]): [low: number, width: number][] {
  const cuts = new Set<number>();
  for (const value of values) {
    let end = 0;
    for (const { width } of piecesOf(value)) cuts.add((end += width));
  }
  return [...cuts].sort((a, b) => a - b).map((end, i, ends) => [ends[i - 1] ?? 0, end - (ends[i - 1] ?? 0)]);
}
