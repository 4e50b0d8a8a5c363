/** The opcode as Arm draws it. A click flips a bit, and each field has a box for its value. */
import { fitted, parseInteger } from '../../cases/setting-values.js';
import { fieldValue, fieldWidth, positionsOf, withField } from '../../spec/diagram.js';
import type { Field } from '../../spec/model.js';
import { button, element, fill } from '../../views/elements.js';
import { showValue, textField } from './grid.js';

interface Box {
  readonly field?: Field;
  readonly positions: number[];
}

function boxesOf(width: number, fields: readonly Field[]): Box[] {
  const boxes: Box[] = [];
  for (let position = width - 1; position >= 0; position--) {
    const field = fields.find((each) => positionsOf(each).includes(position));
    if (boxes.length > 0 && boxes.at(-1)!.field === field) boxes.at(-1)!.positions.push(position);
    else boxes.push({ field, positions: [position] });
  }
  return boxes;
}

export class Diagram {
  private opcode = 0;
  private layout = '';
  private painters: (() => void)[] = [];

  constructor(
    private readonly panel: HTMLElement,
    private readonly onOpcode: (opcode: number) => void,
  ) {}

  show(opcode: number, width: number, fields: readonly Field[]): void {
    const layout = JSON.stringify([width, fields]);
    this.opcode = opcode;
    if (layout !== this.layout) {
      this.painters = [];
      fill(
        this.panel,
        boxesOf(width, fields).map((box) => this.box(box)),
      );
    }
    this.layout = layout;
    for (const paint of this.painters) paint();
  }

  private set(opcode: number): void {
    this.onOpcode((this.opcode = opcode >>> 0));
  }

  private box({ field, positions }: Box): HTMLElement {
    const bits = positions.map((position) => {
      // The keyboard has the fields' boxes and the opcode itself, and is spared 32 more stops.
      const bit = Object.assign(
        button('', () => this.set(this.opcode ^ (1 << position))),
        { tabIndex: -1, title: `bit ${position}` },
      );
      this.painters.push(() => (bit.textContent = String((this.opcode >>> position) & 1)));
      return bit;
    });
    const caption = field && positions[0] === positionsOf(field)[0] ? this.input(field) : (field?.name ?? '');
    const node = element(
      'div',
      field ? 'box free' : 'box',
      element('div', 'digits', bits),
      element('label', '', caption),
    );
    node.style.flexGrow = String(positions.length);
    return node;
  }

  private input(field: Field): HTMLElement[] {
    const input = textField(`field ${field.name}`, async (text) => {
      try {
        this.set(withField(this.opcode, field, Number(fitted(parseInteger(text), fieldWidth(field)))));
        return undefined;
      } catch (error) {
        return (error as Error).message;
      }
    });
    input.style.width = `${String(2 ** fieldWidth(field)).length + 2}ch`;
    this.painters.push(() => showValue(input, String(fieldValue(field, this.opcode))));
    return [element('span', '', field.name), input];
  }
}
