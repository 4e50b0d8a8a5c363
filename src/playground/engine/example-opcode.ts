/** An opcode of an encoding that shows it at work: defined, with distinct registers and a small immediate. */
import { disassemble } from '../../code/disassemble.js';
import { Random } from '../../diff/generate/random.js';
import { covers, fieldWidth, isOperand, withField } from '../../spec/diagram.js';
import type { Diagram, Field, Instruction } from '../../spec/model.js';
import type { Spec } from '../../spec/spec.js';

const REGISTER_FIELD = /^(R|V|ZA|Z|PN|P)([a-z]{1,3}\d?|dHi|dLo)$/;
/** The order in which assembly names them. */
const ROLES = 'd da dn dm dLo dHi s t t2 g v n m a k'.split(' ');
const USUAL = new Map(Object.entries({ sf: 1, Q: 1, size: 2, option: 3 }));
const ALWAYS = 14;
const MOST_VALUES = 64;
const RANDOM_TRIES = 400;

export function operandFields(diagram: Diagram): Field[] {
  return diagram.fields.filter((field) => isOperand(diagram, field));
}

export function namesRegister({ name }: Field): boolean {
  return REGISTER_FIELD.test(name);
}

/** The fixed and should-be bits stay as they are, even where the field has some. */
export function withOperand(
  { fixed, shouldBe }: Diagram,
  opcode: number,
  field: Field,
  value: number,
): number {
  const free = withField(opcode, field, value % 2 ** fieldWidth(field)) & ~(fixed.mask | shouldBe.mask);
  return (free | fixed.bits | shouldBe.bits) >>> 0;
}

function registerNumber(field: Field, fields: readonly Field[]): number | undefined {
  const parts = ({ name }: Field): string[] => REGISTER_FIELD.exec(name)?.slice(1) ?? [];
  const [bank, role] = parts(field);
  if (bank === undefined) return undefined;
  return fields
    .map(parts)
    .filter(([other, its]) => other === bank && ROLES.indexOf(its) < ROLES.indexOf(role)).length;
}

function firstChoice({ page, encoding }: Instruction, field: Field, fields: readonly Field[]): number {
  if (field.name === 'cond' && encoding.isa === 'a32') return ALWAYS;
  if (!/^(imm\d+l?|i\d+)$/.test(field.name))
    return registerNumber(field, fields) ?? USUAL.get(field.name) ?? 0;
  // An offset or an optional shift would only hide what the instruction is for.
  const isOptional =
    /\{, [^}]*(<imm>|<amount>|<[ps]imm>)/.test(encoding.syntax) && !/#<imm>\{/.test(encoding.syntax);
  if (isOptional) return 0;
  return page.operation.some(({ text }) => /\bMem\b/.test(text)) ? 8 : fieldWidth(field) > 4 ? 5 : 1;
}

export function exampleOpcode(spec: Spec, instruction: Instruction): number {
  const diagram = instruction.encoding.diagram!;
  const fields = operandFields(diagram);
  const first = fields.reduce(
    (opcode, field) => withOperand(diagram, opcode, field, firstChoice(instruction, field, fields)),
    (diagram.fixed.bits | diagram.shouldBe.bits) >>> 0,
  );
  const isExample = (opcode: number): boolean => {
    if (!covers(diagram, opcode)) return false;
    const found = disassemble(spec, opcode);
    return (instruction.page.aliasOf ? found.alias : found.instruction)?.encoding === instruction.encoding;
  };
  if (isExample(first)) return first;
  const others = fields.filter((field) => !namesRegister(field));
  for (const field of [...others, ...fields.filter((each) => !others.includes(each)).reverse()]) {
    for (let value = 0; value < Math.min(MOST_VALUES, 2 ** fieldWidth(field)); value++) {
      const opcode = withOperand(diagram, first, field, value);
      if (isExample(opcode)) return opcode;
    }
  }
  const random = new Random(instruction.encoding.name);
  for (let attempt = 0; attempt < RANDOM_TRIES; attempt++) {
    const varied = attempt < RANDOM_TRIES / 2 ? others : fields;
    const draw = (field: Field): number => (others.includes(field) ? random.word() : 2 * random.below(3));
    const opcode = varied.reduce((sum, field) => withOperand(diagram, sum, field, draw(field)), first);
    if (isExample(opcode)) return opcode;
  }
  return first;
}
