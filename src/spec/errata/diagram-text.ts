/** A diagram on one line: `0101`, `(1)`, `Rn:5`, `opc=1x` and `Rm!=11111`, from bit 31 down. */
import { positionsOf } from '../diagram.js';
import type { BitPattern, Diagram } from '../model.js';
import type { Cell, Drawing, Line } from '../readers/blocks.js';

export function drawingFromText(row: Line): Drawing {
  const cells: Cell[] = [];
  const names: Cell[] = [];
  for (const word of row.text.trim().split(/\s+/)) {
    const [, field, bits] = /^(.+):(\d+)$/.exec(word) ?? [];
    const [, name = '', unequal, digits = word] = /^(\w[\w<:>]*)?(!?)=(.+)$/.exec(word) ?? [];
    const width = field ? Number(bits) : /^[01x()]+$/.test(digits) ? digits.replace(/[()]/g, '').length : 1;
    cells.push({ text: field ?? (unequal ? `!= ${digits}` : digits), width });
    names.push({ text: name, width });
  }
  return { row, cells, names };
}

/** What the diagrams of one class's encodings have in common. */
export function textOfDiagrams(diagrams: readonly Diagram[]): string {
  const [{ fields, shouldBe, excluded }] = diagrams;
  const bitOf = ({ mask, bits }: BitPattern, at: number): string =>
    (mask >>> at) & 1 ? String((bits >>> at) & 1) : 'x';
  const digitAt = (at: number): string => {
    const digits = new Set(diagrams.map(({ fixed }) => bitOf(fixed, at)));
    return bitOf(shouldBe, at) !== 'x'
      ? `(${bitOf(shouldBe, at)})`
      : digits.size === 1
        ? [...digits][0]
        : 'x';
  };
  let text = '';
  for (let at = 31; at >= 0;) {
    const field = fields.find((each) => positionsOf(each).every((position, i) => position === at - i));
    const positions = field ? positionsOf(field) : [at];
    const digits = positions.map(digitAt).join('');
    const mask = positions.reduce((sum, position) => sum | (1 << position), 0);
    const barred = excluded.find((pattern) => (pattern.mask & ~mask) === 0);
    if (!field) text += digits;
    else if (/[01]/.test(digits)) text += ` ${field.name}=${digits} `;
    else if (barred)
      text += ` ${field.name}!=${positions.map((position) => bitOf(barred, position)).join('')} `;
    else text += ` ${field.name}:${positions.length} `;
    at -= positions.length;
  }
  return text.trim().replace(/ +/g, ' ');
}
