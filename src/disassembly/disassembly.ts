/** From an opcode and its page to a line of assembly. */
import { fieldValue, isOperand } from '../spec/diagram.js';
import type { Instruction } from '../spec/model.js';
import type { Template } from '../spec/notation.js';
import { Operands, type Subject } from './operands.js';
import { fillTemplate } from './template.js';

export interface Disassembly {
  /** Such as `fadd d0, d1, d2`. Where an operand cannot be derived, the encoding's name and its fields. */
  readonly text: string;
  /** Whether `text` is assembly. */
  readonly derived: boolean;
  /** Absent if the opcode is no instruction. */
  readonly instruction?: Instruction;
  /** The alias that Arm prefers for it, by which `text` spells it if it can. */
  readonly alias?: Instruction;
  /** The address that a label in `text` names. */
  readonly target?: bigint;
}

/** An alias may have no place for a register that its equivalent has, and then suits only the default. */
function dropsRegister(operands: Operands, { encoding }: Instruction): boolean {
  const optional = /\{, (<X\w+>)\}/.exec(operands.glossary.equivalent ?? '')?.[1];
  return (
    optional !== undefined &&
    !encoding.syntax.includes(optional) &&
    operands.ofInstruction(optional)?.isDefault === false
  );
}

function spelt(subject: Subject, spelling: Instruction): Disassembly | undefined {
  const { instruction } = subject;
  const operands = new Operands(subject, spelling);
  if (dropsRegister(operands, spelling)) return undefined;
  // A template that asks for one encoding where another would do, such as ADD.W, is the last resort.
  const isForced = ({ text }: Template): number => Number(/\.W /.test(text));
  const templates = operands.glossary.templates.filter(({ comment }) => operands.suits(comment));
  for (const template of templates.sort((a, b) => isForced(a) - isForced(b))) {
    const text = fillTemplate(template.text, operands);
    // A page is anyone's text, and this goes to a terminal.
    if (text === undefined || /[^ -~]/.test(text)) continue;
    return { text, derived: true, instruction, target: operands.operand('<label>')?.target };
  }
  return undefined;
}

export function fieldsOnly(instruction: Instruction, opcode: number): Disassembly {
  const { name, diagram } = instruction.encoding;
  const fields = (diagram?.fields ?? [])
    .filter((field) => isOperand(diagram!, field))
    .map((field) => ` ${field.name}=${fieldValue(field, opcode)}`);
  return { text: `${name}${fields.join('')}`, derived: false, instruction };
}

/** `alias` is the one that is preferred for this opcode. */
export function disassemblyOf(subject: Subject, alias?: Instruction): Disassembly {
  const { instruction, opcode } = subject;
  return {
    ...((alias && spelt(subject, alias)) ?? spelt(subject, instruction) ?? fieldsOnly(instruction, opcode)),
    alias,
  };
}
