import { Bits } from '../runtime/bits.js';
import { fieldValue, fieldWidth } from '../spec/diagram.js';
import type { Field } from '../spec/model.js';

const NARROW_VALUES = Array.from({ length: 7 }, (_, width) =>
  Array.from({ length: 1 << width }, (_, value) => new Bits(width, value)),
);

/** Takes one field from opcodes, with the arithmetic on its position done once. */
export class FieldReader {
  private readonly width: number;
  /** -1 for a field in several pieces. */
  private readonly low: number;

  constructor(private readonly field: Field) {
    this.width = fieldWidth(field);
    this.low = field.pieces.length === 1 && this.width < 31 ? field.pieces[0].low : -1;
  }

  read(opcode: number): Bits {
    const { width, low } = this;
    if (low < 0) return new Bits(width, fieldValue(this.field, opcode));
    const value = (opcode >>> low) & ((1 << width) - 1);
    return width < NARROW_VALUES.length ? NARROW_VALUES[width][value] : new Bits(width, value);
  }
}
