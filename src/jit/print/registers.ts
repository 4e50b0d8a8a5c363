/** Registers in residual code, by the names that Arm's text gives them. */
import { Vector, type BitsOperand, type Scalar } from '../residual/term.js';
import { commonStretches, sameBits, slice, withoutLeadingZeros } from '../fold/vectors.js';
import type { Cell } from '../specialise/context.js';
import { bitRange } from './expressions.js';

const FLAG_NAMES = ['V', 'C', 'Z', 'N'];
const isLaneWidth = (width: number, most: number): boolean =>
  width >= 8 && width <= most && (width & (width - 1)) === 0;

/** The part of the register as an expression that can also be assigned, if it has a name of its own. */
export function registerPart({ name }: Cell, low: number, width: number, whole: number): string | undefined {
  if (name === 'PSTATE') {
    const flags = FLAG_NAMES.slice(low, low + width).reverse();
    if (flags.length < width) return `PSTATE${bitRange(low, width)}`;
    return width === 1 ? `PSTATE.${flags}` : `PSTATE.[${flags}]`;
  }
  const [, bank, number = ''] = /^(X|Z|P|ZA)(\d+)$/.exec(name) ?? [];
  if (low !== 0) return undefined;
  if (bank === 'X' && isLaneWidth(width, 64)) return `X{${width}}(${number})`;
  if (bank === 'Z' && isLaneWidth(width, 128) && (width < whole || whole === 128))
    return `V{${width}}(${number})`;
  if (width !== whole) return undefined;
  if (bank) return `${bank === 'ZA' ? 'ZAvector' : bank}{${width}}(${number})`;
  return (
    { PC: 'PC64()', FPSR: 'FPSR()', SP: 'SP{64}()', FFR: `FFR{${width}}()`, ZT0: 'ZT0{512}()' }[name] ?? name
  );
}

/** The assignments that make a register `value`. A write of W or of V clears the rest by itself. */
export function registerWrites(
  cell: Cell,
  value: Scalar,
  old: BitsOperand | undefined,
): [place: string, value: Scalar][] {
  if (typeof value !== 'object' || !('width' in value)) return [[cell.name, value]];
  if (cell.name === 'PSTATE' && old) {
    const differs = ([low, width]: number[]): boolean =>
      !sameBits(slice(value, low, width), slice(old, low, width));
    const changed = commonStretches([value, old]).filter(differs);
    const spans = changed.every(([low]) => low < 4)
      ? [[changed[0][0], changed.at(-1)![0] + changed.at(-1)![1] - changed[0][0]]]
      : changed;
    return spans.map(([low, width]) => [
      registerPart(cell, low, width, value.width)!,
      slice(value, low, width),
    ]);
  }
  const used = value instanceof Vector ? withoutLeadingZeros(value).width : value.width;
  for (const width of [32, 64, 128]) {
    const place = used <= width && width < value.width && registerPart(cell, 0, width, value.width);
    if (place) return [[place, slice(value, 0, width)]];
  }
  return [[registerPart(cell, 0, value.width, value.width)!, value]];
}
