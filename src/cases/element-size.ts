import { Bits } from '../runtime/bits.js';
import type { Value } from '../runtime/value.js';
import { fieldValue, fieldWidth } from '../spec/diagram.js';
import type { Instruction } from '../spec/model.js';
import { scopeOfFields } from '../machine/field-scope.js';
import type { Machine, Target } from '../machine/machine.js';

export function fieldsOfTarget({ encoding }: Instruction, target: Target): ReadonlyMap<string, Bits> {
  if (typeof target !== 'number') return target.fields;
  const fields = encoding.diagram?.fields ?? [];
  return new Map(fields.map((field) => [field.name, new Bits(fieldWidth(field), fieldValue(field, target))]));
}

/** The decode's `esize`, by which vectors are shown; bytes if it has none, or does not get that far. */
export function elementSizeOf(machine: Machine, instruction: Instruction, target: Target): number {
  const fields = fieldsOfTarget(instruction, target);
  const scope = scopeOfFields(fields.keys());
  const frame: Value[] = [...fields.values()];
  try {
    const blocks = instruction.encoding.decode.map((source) => ({
      source,
      statements: machine.parser.statements(source),
    }));
    machine.interpreter.run(machine.interpreter.script(blocks, scope), frame);
  } catch {
    // Whatever stopped the decode is reported by the run itself.
  }
  const size = frame[scope.find('esize')?.slot ?? -1];
  return typeof size === 'number' && [8, 16, 32, 64, 128].includes(size) ? size : 8;
}
