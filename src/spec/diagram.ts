import type { BitPattern, Diagram, Field } from './model.js';

export const ANY_OPCODE: BitPattern = { mask: 0, bits: 0 };

export function fits(opcode: number, { mask, bits }: BitPattern): boolean {
  return (opcode & mask) >>> 0 === bits;
}

export function covers({ fixed, excluded }: Diagram, opcode: number): boolean {
  return fits(opcode, fixed) && !excluded.some((pattern) => fits(opcode, pattern));
}

export function withBit(pattern: BitPattern, position: number, value: boolean): BitPattern {
  const bit = 1 << position;
  return { mask: (pattern.mask | bit) >>> 0, bits: (value ? pattern.bits | bit : pattern.bits & ~bit) >>> 0 };
}

/** Digits other than 0 and 1 match anything. `positions` has one entry a digit. */
export function withDigits(pattern: BitPattern, positions: readonly number[], digits: string): BitPattern {
  return [...digits].reduce(
    (sum, digit, i) => (/[01]/.test(digit) ? withBit(sum, positions[i], digit === '1') : sum),
    pattern,
  );
}

/** What must be excluded to leave only `options`, which may have x digits. */
export function allBut(positions: readonly number[], options: readonly string[], prefix = ''): BitPattern[] {
  const open = options.filter((option) =>
    [...prefix].every((digit, i) => option[i] === 'x' || option[i] === digit),
  );
  if (open.length === 0) return [withDigits(ANY_OPCODE, positions, prefix)];
  if (open.some((option) => !/[01]/.test(option.slice(prefix.length)))) return [];
  const digits = open.some((option) => option[prefix.length] !== 'x') ? ['0', '1'] : ['x'];
  return digits.flatMap((digit) => allBut(positions, open, prefix + digit));
}

/** The most significant first. */
export function positionsOf({ pieces }: Pick<Field, 'pieces'>): number[] {
  return pieces.flatMap(({ low, width }) => Array.from({ length: width }, (_, i) => low + width - 1 - i));
}

export function fieldWidth({ pieces }: Field): number {
  return pieces.reduce((sum, { width }) => sum + width, 0);
}

export function fieldValue({ pieces }: Field, opcode: number): number {
  let value = 0;
  for (const { low, width } of pieces) value = (value << width) | ((opcode >>> low) & (-1 >>> (32 - width)));
  return value >>> 0;
}

function maskOf({ low, width }: Field['pieces'][number]): number {
  return ((2 << (width - 1)) - 1) << low;
}

export function withField(opcode: number, { pieces }: Field, value: number): number {
  let result = opcode | 0;
  let rest = value | 0;
  for (let i = pieces.length - 1; i >= 0; i--) {
    const mask = maskOf(pieces[i]);
    result = (result & ~mask) | ((rest << pieces[i].low) & mask);
    rest >>= pieces[i].width;
  }
  return result >>> 0;
}

/** Whether any of the field's bits is the opcode's to choose. */
export function isOperand({ fixed }: Diagram, field: Field): boolean {
  return field.pieces.some((piece) => (maskOf(piece) & ~fixed.mask) !== 0);
}

export interface NamedBox {
  readonly name: string;
  readonly low: number;
  readonly width: number;
}

/** Boxes such as `msz<1>` and `msz<0>` are one field. A field whose pieces are not all there is left out. */
export function fieldsOf(boxes: readonly NamedBox[]): Field[] {
  const byName = new Map<string, (NamedBox & { from: number })[]>();
  for (const box of boxes) {
    const match = /^([A-Za-z_]\w*)(?:[<[](?:\d+:)?(\d+)[>\]])?$/.exec(box.name);
    if (match)
      byName.set(match[1], [...(byName.get(match[1]) ?? []), { ...box, from: Number(match[2] ?? 0) }]);
  }
  return [...byName].flatMap(([name, parts]) => {
    parts.sort((a, b) => b.from - a.from);
    const complete = parts.every(
      ({ from }, i) => from === (parts[i + 1] ? parts[i + 1].from + parts[i + 1].width : 0),
    );
    return complete ? [{ name, pieces: parts.map(({ low, width }) => ({ low, width })) }] : [];
  });
}

/** Arm draws a 16-bit encoding in bits 31 to 16. Its opcode has them in the low half, and nothing above. */
export function asHalfword({ fixed, excluded, shouldBe, fields }: Diagram): Diagram {
  const lowered = ({ mask, bits }: BitPattern): BitPattern => ({ mask: mask >>> 16, bits: bits >>> 16 });
  return {
    fixed: { mask: (0xffff0000 | (fixed.mask >>> 16)) >>> 0, bits: fixed.bits >>> 16 },
    excluded: excluded.map(lowered),
    shouldBe: lowered(shouldBe),
    fields: fields.map(({ name, pieces }) => ({
      name,
      pieces: pieces.map(({ low, width }) => ({ low: low - 16, width })),
    })),
  };
}
