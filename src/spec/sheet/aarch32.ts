/** Tells AArch32's pages from A64's where there is no XML to say so. */
import type { Encoding } from '../model.js';
import type { Drawing } from '../readers/blocks.js';
import { textOfLines, type EncodingClass, type Sheet } from './sheet.js';

/** Arm heads a class A1, A2 and so on in A32, and T1, T2 in T32. Only A32 begins with a condition. */
export function isaOfClass(
  { operation }: Sheet,
  { label, drawing, variants }: EncodingClass,
): Encoding['isa'] {
  if (!/\b(EncodingSpecificOperations|ConditionPassed)\(/.test(textOfLines(operation))) return undefined;
  const names = [label, ...variants.map(({ name }) => name)].join(' ');
  const [, letter] = /(?<![^\s_])([AT])\d(?![^\s_,])/.exec(names) ?? [];
  if (letter) return letter === 'A' ? 'a32' : 't32';
  return /^(cond|!= ?1111)$/.test(drawing?.cells[0]?.text ?? '') ? 'a32' : 't32';
}

/** A drawing of 16 bits becomes the low half of one of 32. */
export function widened(drawing: Drawing): Drawing {
  const { cells, names } = drawing;
  if (cells.reduce((sum, { width = NaN }) => sum + width, 0) !== 16) return drawing;
  const isPlaced = names[0]?.width !== undefined;
  return {
    ...drawing,
    cells: [{ text: '0'.repeat(16), width: 16 }, ...cells],
    names: isPlaced ? [{ text: '', width: 16 }, ...names] : names,
  };
}
