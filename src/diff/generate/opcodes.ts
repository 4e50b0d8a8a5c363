/** Opcodes of one encoding. */
import { covers, fieldValue, fieldWidth, isOperand, withField } from '../../spec/diagram.js';
import type { Diagram, Field } from '../../spec/model.js';
import { possibleBases } from '../architecture/a64.js';
import { ALWAYS } from '../architecture/aarch32.js';
import type { Random } from './random.js';

const ATTEMPTS = 100;
const REGISTER_USES = ['any', 'any', 'any', 'any', 'last', 'last', 'last', 'pair', 'pair', 'same'] as const;

export function isRegisterField({ name }: Field): boolean {
  return /^([RZVPX]|PN|ZA)[a-z]+(\d|Hi|Lo)?$/.test(name);
}

export function operandFields(diagram: Diagram): Field[] {
  return diagram.fields.filter((field) => isOperand(diagram, field));
}

/** Puts back the bits that the encoding fixes, or says should be so. */
export function conformed({ fixed, shouldBe }: Diagram, opcode: number): number {
  return ((opcode & ~(fixed.mask | shouldBe.mask)) | fixed.bits | shouldBe.bits) >>> 0;
}

function drawField(random: Random, field: Field): number {
  const width = fieldWidth(field);
  const size = 2 ** width;
  if (width > 2 && !isRegisterField(field) && random.chance(width > 4 ? 0.45 : 0.2)) {
    const edges = [0, 0, 1, size - 1, size - 1, size / 2, size / 2 - 1, 2 ** random.below(width)];
    return random.deal(`edge ${field.name}`, edges);
  }
  return width <= 8 ? random.dealBelow(`field ${field.name}`, size) : random.below(size);
}

/** The condition of A32, under which a case that fails shows nothing else. */
export function isConditional({ name, pieces }: Field): boolean {
  return name === 'cond' && pieces[0].low === 28;
}

/** Each field takes all its values in turn, and registers are often number 31 or the same as one another. */
export function drawOpcode(random: Random, diagram: Diagram, baseIsSp = false): number {
  const fields = operandFields(diagram);
  const registers = fields.filter(isRegisterField);
  let opcode = 0;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    opcode = random.word();
    const set = (field: Field, value: number): void =>
      void (opcode = withField(opcode, field, value % 2 ** fieldWidth(field)));
    for (const field of fields) set(field, drawField(random, field));
    const use = registers.length > 0 ? random.deal('registers', REGISTER_USES) : 'any';
    if (use === 'last') {
      const one = random.deal('last register', registers);
      for (const field of registers) if (field === one || random.chance(0.2)) set(field, 31);
    } else if (use !== 'any') {
      const first = random.pick(registers);
      const peers = registers.filter((field) => field !== first && field.name[0] === first.name[0]);
      // A register next to another aliases it where one of them begins a list.
      const value = fieldValue(first, opcode) + (use === 'pair' && random.chance(0.2) ? 1 : 0);
      for (const field of use === 'same' || peers.length === 0 ? peers : [random.pick(peers)])
        set(field, value);
    }
    for (const field of registers)
      if (baseIsSp && field.name === 'Rn') set(field, fieldWidth(field) === 4 ? 13 : 31);
    for (const field of fields) if (isConditional(field) && random.chance(0.5)) set(field, ALWAYS);
    opcode = conformed(diagram, opcode);
    if (covers(diagram, opcode)) break;
  }
  return opcode;
}

/** With no base register, the immediate is a distance from PC. A short one keeps a literal within a model's memory. */
export function withNearLiteral(random: Random, diagram: Diagram, opcode: number): number {
  const distance = diagram.fields.find(({ name }) => name.startsWith('imm'));
  if (!distance || possibleBases(diagram, opcode).length > 1) return opcode;
  const words = (random.chance(0.5) ? 1 : -1) * (4 + random.below(2 ** random.below(12)));
  return conformed(diagram, withField(opcode, distance, words & (2 ** fieldWidth(distance) - 1)));
}

/** As they stand, and shifted as those of ADD and SUB may be. */
export function immediatesOf(diagram: Diagram, opcode: number): bigint[] {
  return diagram.fields
    .filter(({ name }) => name.startsWith('imm'))
    .map((field) => BigInt(fieldValue(field, opcode)))
    .flatMap((value) => [value, value << 12n]);
}
