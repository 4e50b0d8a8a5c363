import { Bits } from '../runtime/bits.js';
import { fieldValue, fieldWidth } from '../spec/diagram.js';
import type { Field } from '../spec/model.js';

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
    return new Bits(width, low < 0 ? fieldValue(this.field, opcode) : (opcode >>> low) & ((1 << width) - 1));
  }
}
