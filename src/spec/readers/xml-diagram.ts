/** `<regdiagram>`, and the boxes by which an `<encoding>` narrows it. */
import type { XmlElement } from '@rgrove/parse-xml';
import { narrowed } from '../bit-condition.js';
import { allBut, ANY_OPCODE, fieldsOf, positionsOf, withBit, withDigits } from '../diagram.js';
import type { Diagram } from '../model.js';
import { children, type XmlFile } from './xml-file.js';

function extent(file: XmlFile, box: XmlElement): { low: number; width: number } {
  const width = Number(box.attributes.width || 1);
  const low = Number(box.attributes.hibit) - width + 1;
  if (!(Number.isInteger(low) && Number.isInteger(width) && width > 0 && low >= 0 && low + width <= 32)) {
    throw file.error(box, 'this box does not lie within 32 bits');
  }
  return { low, width };
}

function withBox(file: XmlFile, diagram: Diagram, box: XmlElement): Diagram {
  let { fixed, shouldBe } = diagram;
  const excluded = [...diagram.excluded];
  const positions = positionsOf({ pieces: [extent(file, box)] });
  // N and Z cells spell, bit by bit, one value that the field must not have.
  let unequal = ANY_OPCODE;
  let next = 0;
  for (const cell of children(box, 'c')) {
    const text = cell.text.trim();
    const span = positions.slice(next, (next += Number(cell.attributes.colspan || 1)));
    const forbidden = /^!=\s*([01x]+)$/.exec(text)?.[1];
    const options = text.startsWith('IN') ? text.match(/[01x]+/g) : undefined;
    if (options?.every(({ length }) => length === span.length)) excluded.push(...allBut(span, options));
    else if (forbidden?.length === span.length) excluded.push(withDigits(ANY_OPCODE, span, forbidden));
    else if (text === '' || text === 'x') continue;
    else if (span.length !== 1)
      throw file.error(cell, `the cell '${text}' does not suit its ${span.length} bits`);
    else if (text === '0' || text === '1') fixed = withBit(fixed, span[0], text === '1');
    else if (text === '(0)' || text === '(1)' || text === 'z')
      shouldBe = withBit(shouldBe, span[0], text === '(1)');
    else if (text === 'N' || text === 'Z') unequal = withBit(unequal, span[0], text === 'N');
    else throw file.error(cell, `'${text}' is not a known kind of cell`);
  }
  if (next !== positions.length)
    throw file.error(box, `this box of ${positions.length} bits has cells for ${next}`);
  return { ...diagram, fixed, shouldBe, excluded: unequal.mask ? [...excluded, unequal] : excluded };
}

export function classDiagram(file: XmlFile, regdiagram: XmlElement): Diagram {
  const boxes = children(regdiagram, 'box');
  const extents = boxes.map((box) => ({ name: box.attributes.name ?? '', ...extent(file, box) }));
  const drawn = positionsOf({ pieces: extents });
  const length = regdiagram.attributes.form === '16' ? 16 : 32;
  if (drawn.length !== length || new Set(drawn).size !== length || Math.min(...drawn) !== 32 - length) {
    throw file.error(
      regdiagram,
      `the boxes of this diagram hold ${drawn.length} bits, and not each of ${length} once`,
    );
  }
  const blank: Diagram = { fixed: ANY_OPCODE, shouldBe: ANY_OPCODE, excluded: [], fields: fieldsOf(extents) };
  return boxes.reduce((diagram, box) => withBox(file, diagram, box), blank);
}

export function encodingDiagram(file: XmlFile, ofClass: Diagram, encoding: XmlElement): Diagram {
  const { bitdiffs = '' } = encoding.attributes;
  const boxes = children(encoding, 'box');
  // The condition is the surer: a box may join fields that are not neighbours.
  const byCondition = narrowed(ofClass, bitdiffs);
  if (byCondition && (bitdiffs !== '' || boxes.length === 0)) return byCondition;
  if (boxes.length === 0) throw file.error(encoding, `the condition '${bitdiffs}' cannot be read`);
  return boxes.reduce((diagram, box) => withBox(file, diagram, box), ofClass);
}
