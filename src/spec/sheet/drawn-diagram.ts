/** From a drawing to a diagram. A drawing is believed only if every bit of it is accounted for. */
import { narrowed } from '../bit-condition.js';
import { ANY_OPCODE, fieldsOf, positionsOf, withDigits, type NamedBox } from '../diagram.js';
import type { Diagram } from '../model.js';
import type { Cell, Drawing } from '../readers/blocks.js';
import { impliedWidths, usualWidths, widthInDecode } from './field-widths.js';

const DIGITS = /^(?:[01x]|\([01]\))+$/;
const NAME = /^[A-Za-z_]\w*(?:[<[][\d:]+[>\]])?$/;

/** Says why a drawing cannot be used. */
export class DrawingFault extends Error {}

function digitsIn(text: string): string[] | undefined {
  const joined = text.replaceAll(' ', '');
  return DIGITS.test(joined) ? joined.match(/\(.\)|./g)! : undefined;
}

function excludedIn(text: string): string | undefined {
  return /^!= ?([01x]+)$/.exec(text)?.[1];
}

function placed(cells: readonly Cell[], decode: string, what: string): NamedBox[] {
  let low = 32;
  const boxes = cells.map(({ text, width: drawn }, i) => {
    // Beside M, which is its top bit, Rm has the lesser of its widths.
    const usual = usualWidths(text).at(cells[i - 1]?.text === 'M' ? -1 : 0);
    const width =
      drawn ?? (digitsIn(text) ?? excludedIn(text))?.length ?? usual ?? widthInDecode(text, decode);
    if (width === undefined || !Number.isInteger(width) || width < 1)
      throw new DrawingFault(`it does not show how wide '${text}' is`);
    return { name: text, width, low: (low -= width) };
  });
  if (low !== 0) throw new DrawingFault(`${what} ${32 - low} bits, and not 32`);
  return boxes;
}

function withBox(diagram: Diagram, box: NamedBox, implied: readonly number[]): Diagram {
  const { name, width } = box;
  const positions = positionsOf({ pieces: [box] });
  const digits = digitsIn(name);
  const excluded = excludedIn(name);
  const expected = (digits ?? excluded) ? [(digits ?? excluded)!.length] : implied;
  if (expected.length > 0 && !expected.includes(width))
    throw new DrawingFault(
      `'${name}' is drawn ${width} ${width === 1 ? 'bit' : 'bits'} wide, and not ${expected[0]}`,
    );
  if (excluded)
    return { ...diagram, excluded: [...diagram.excluded, withDigits(ANY_OPCODE, positions, excluded)] };
  if (digits) {
    return {
      ...diagram,
      fixed: withDigits(diagram.fixed, positions, digits.map((digit) => digit[0]).join('')),
      shouldBe: withDigits(diagram.shouldBe, positions, digits.map((digit) => digit[1] ?? 'x').join('')),
    };
  }
  if (NAME.test(name) || /^\w+(:\w+)+$/.test(name)) return diagram;
  throw new DrawingFault(name === '' ? `bit ${positions[0]} is blank` : `the cell '${name}' cannot be read`);
}

/** Some converters draw `1x` and lose its name. The condition gives it back, if only one cell can be meant. */
function namedByCondition(
  boxes: readonly NamedBox[],
  named: readonly NamedBox[],
  condition: string,
): NamedBox[] {
  return [...condition.matchAll(/(\w+) == ([01x]+)/g)].flatMap(([, name, value]) => {
    if (named.some((box) => box.name.split(/[<[]/)[0] === name)) return [];
    const open = boxes.filter((box) => /^[01]*x[01x]*$/.test(box.name) && box.width === value.length);
    const suits =
      open.length === 1 && [...open[0].name].every((digit, i) => digit === 'x' || digit === value[i]);
    return suits ? [{ ...open[0], name }] : [];
  });
}

/** `code` is all the pseudocode that the encoding runs. Throws a DrawingFault. */
export function drawnDiagram(drawing: Drawing, condition: string, code: string): Diagram {
  if (drawing.fault) throw new DrawingFault(drawing.fault);
  const boxes = placed(drawing.cells, code, 'it holds');
  const isPlaced = drawing.names.length > 0 && drawing.names[0].width !== undefined;
  const below = isPlaced ? placed(drawing.names, code, 'its row of names spans') : [];
  const named = [...boxes, ...below].filter(({ name }) => NAME.test(name) && !digitsIn(name));
  const fields = fieldsOf(
    [...named, ...namedByCondition(boxes, named, condition)].sort((a, b) => b.low - a.low),
  );
  const blank: Diagram = { fixed: ANY_OPCODE, shouldBe: ANY_OPCODE, excluded: [], fields };
  const diagram = boxes.reduce(
    (sum, box) => withBox(sum, box, drawing.inferred ? impliedWidths(box.name, code) : []),
    blank,
  );
  const used = new Set(code.replace(/\/\/.*|\.<[\w, ]*>|\.\w+/g, '').match(/\w+/g));
  const adrift = drawing.names
    .map(({ text }) => text.split(/[<[]/)[0])
    .find((name) => !isPlaced && used.has(name) && !fields.some((field) => field.name === name));
  if (adrift) throw new DrawingFault(`it does not show which bits are '${adrift}'`);
  const result = narrowed(diagram, condition);
  if (!result) throw new DrawingFault(`the condition '${condition}' does not suit it`);
  return result;
}
