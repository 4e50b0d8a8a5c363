/** One instruction, given as an opcode, as its bytes, or by an encoding's name and fields. */
import { AslError } from '../parser/diagnostic.js';
import { Bits } from '../runtime/bits.js';
import type { Isa } from '../runtime/isa.js';
import { covers, fieldValue, fieldWidth, isOperand, withField } from '../spec/diagram.js';
import { isaOf, type Diagram, type Instruction } from '../spec/model.js';
import type { Spec } from '../spec/spec.js';
import type { Target } from '../machine/machine.js';
import { fitted, parseInteger } from '../cases/setting-values.js';

/** `0xa1600008`, the word as objdump prints it, or the bytes in memory order as llvm-mc does. */
export function parseOpcode(text: string, isa: Isa = 'a64'): number | undefined {
  if (isa === 't32' && /^([0-9a-f]{4}|(e[89a-f]|f[0-9a-f])[0-9a-f]{2} [0-9a-f]{4})$/i.test(text.trim()))
    return parseInt(text.replace(' ', ''), 16);
  const word = /^(?:0x([0-9a-f_]+)|([0-9a-f]{8}))$/i.exec(text.trim());
  if (word) {
    const value = Number(`0x${(word[1] ?? word[2]).replaceAll('_', '')}`);
    if (value >>> 0 !== value) throw new AslError('input', `${text} is not an opcode: an opcode has 32 bits`);
    return value;
  }
  const bytes = text
    .trim()
    .replace(/^\[|\]$/g, '')
    .split(/[\s,]+|(?=\\x)/)
    .filter(Boolean);
  // In T32, four bytes may be two instructions.
  if (isa === 't32' || bytes.length !== 4 || !bytes.every((byte) => /^(0x|\\x)?[0-9a-f]{2}$/i.test(byte)))
    return undefined;
  return bytes.reduceRight((opcode, byte) => opcode * 256 + parseInt(byte.slice(-2), 16), 0);
}

/** The one encoding that a name means, if it means any. A page's name will do if the page has only one. */
export function findInstruction(spec: Spec, name: string): Instruction | undefined {
  const named = (candidate: string): boolean => candidate.toLowerCase() === name.toLowerCase();
  const instructions = spec.instructions.filter(({ encoding }) => isaOf(encoding) === spec.isa);
  const exact = instructions.find(({ encoding }) => named(encoding.name));
  if (exact) return exact;
  const ofPage = instructions.filter(({ page }) => named(page.id) || named(page.title));
  if (ofPage.length > 1) {
    const names = ofPage.map(({ encoding }) => encoding.name).join(', ');
    throw new AslError('input', `${name} has ${ofPage.length} encodings`, { advice: `name one of ${names}` });
  }
  const alias = spec.pages.find(
    ({ id, aliasOf, encodings }) =>
      aliasOf &&
      encodings.some((encoding) => isaOf(encoding) === spec.isa) &&
      (named(id) || encodings.some((encoding) => named(encoding.name))),
  );
  if (ofPage.length > 0 || !alias) return ofPage[0];
  throw new AslError(
    'input',
    `${alias.title} is an alias, and its pseudocode is on the page of ${alias.aliasOf?.title}`,
    {
      advice: 'name an encoding of that page, or give the opcode',
    },
  );
}

function splitField(setting: string): [string, string] {
  const [, name, value] = /^\s*([^=\s]+)\s*=(.+)$/.exec(setting) ?? [];
  if (name === undefined) throw new AslError('input', `a field is given as NAME=VALUE, not as '${setting}'`);
  return [name, value.trim().replace(/^'([01]+)'$/, '0b$1')];
}

/** Fields that are not given are zero. */
function opcodeWith(name: string, diagram: Diagram, settings: readonly string[]): number {
  let opcode = (diagram.fixed.bits | diagram.shouldBe.bits) >>> 0;
  for (const [key, text] of settings.map(splitField)) {
    const field =
      diagram.fields.find((each) => each.name === key) ??
      diagram.fields.find((each) => each.name.toLowerCase() === key.toLowerCase());
    if (!field) {
      const names = diagram.fields.filter((each) => isOperand(diagram, each)).map((each) => each.name);
      throw new AslError('input', `${name} has no field '${key}'`, {
        advice: `its fields are ${names.join(', ') || 'none'}`,
      });
    }
    try {
      opcode = withField(opcode, field, Number(fitted(parseInteger(text), fieldWidth(field))));
    } catch (error) {
      throw error instanceof AslError
        ? new AslError('input', `cannot set ${key}=${text}: ${error.message}`, error.details)
        : error;
    }
    if ((opcode & diagram.fixed.mask) >>> 0 !== diagram.fixed.bits) {
      throw new AslError('input', `${key}=${text} changes a bit that ${name} fixes`);
    }
  }
  if (covers(diagram, opcode)) return opcode;
  const values = diagram.fields.map((field) => `${field.name}=${fieldValue(field, opcode)}`).join(' ');
  throw new AslError('input', `${name} excludes the fields ${values}`, {
    advice: `see its constraints with: asl show ${name}`,
  });
}

/** With no diagram to give a field its width, its digits must, or else the page's code. */
function sizedField([name, text]: [string, string], width: number | undefined): [string, Bits] {
  const digits = /^0b([01]{1,32})$/.exec(text.replaceAll('_', ''))?.[1];
  if (digits !== undefined && digits.length >= (width ?? 0))
    return [name, new Bits(digits.length, parseInt(digits, 2))];
  if (width !== undefined) return [name, new Bits(width, Number(fitted(parseInteger(text), width)))];
  throw new AslError('input', `the page has no diagram to give the width of ${name}`, {
    advice: `give every bit, as in ${name}=0b00011`,
  });
}

function readsName({ page, encoding }: Instruction, name: string): boolean {
  return [...encoding.decode, ...page.operation].some(({ text }) => text.split(/\W+/).includes(name));
}

export function namedTarget(instruction: Instruction, fields: readonly string[]): Target {
  const { name, diagram, undrawnFields = [] } = instruction.encoding;
  if (diagram) return opcodeWith(name, diagram, fields);
  const widths = new Map(undrawnFields.map((field) => [field.name, field.width]));
  const zeros = [...widths].flatMap(([key, width]): [string, string][] => (width ? [[key, '0']] : []));
  const given = fields.map(splitField);
  const stray = given.find(([key]) => !widths.has(key) && !readsName(instruction, key));
  if (stray)
    throw new AslError('input', `${name} has no field '${stray[0]}'`, {
      advice: `its fields are ${[...widths.keys()].join(', ') || 'none'}`,
    });
  return {
    instruction,
    fields: new Map([...zeros, ...given].map((each) => sizedField(each, widths.get(each[0])))),
  };
}
