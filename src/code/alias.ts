/** The alias by which a disassembler would show an opcode, such as CMP for a SUBS that keeps no result. */
import { Scope } from '../typing/scope.js';
import { BITS } from '../typing/types.js';
import { AslError } from '../parser/diagnostic.js';
import type { Instruction } from '../spec/model.js';
import type { Spec } from '../spec/spec.js';
import { fieldsOfTarget } from '../cases/element-size.js';
import type { Machine } from '../machine/machine.js';

/** By the name of the page or the encoding, or by the mnemonic. */
export function aliasesNamed(spec: Spec, name: string): Instruction[] {
  return spec.pages
    .flatMap((page) => (page.aliasOf ? page.encodings.map((encoding) => ({ page, encoding })) : []))
    .filter(({ page: { id, title }, encoding }) =>
      [id, title, title.split(' ')[0], encoding.name].some(
        (each) => each.toLowerCase() === name.toLowerCase(),
      ),
    );
}

/** Where two are preferred, the one with fewer operands says more: LSL, not UBFIZ. */
export function preferredAlias(
  machine: Machine,
  instruction: Instruction,
  opcode: number,
): Instruction | undefined {
  return machine.spec.aliases
    .candidates(opcode)
    .sort((a, b) => a.encoding.syntax.split('<').length - b.encoding.syntax.split('<').length)
    .find(
      (alias) =>
        alias.page.aliasOf?.id === instruction.page.id && isPreferred(machine, alias, instruction, opcode),
    );
}

function isPreferred(
  machine: Machine,
  alias: Instruction,
  instruction: Instruction,
  opcode: number,
): boolean {
  const text = alias.encoding.preferredWhen;
  if (text === undefined || /^never$/i.test(text)) return false;
  if (/^unconditionally$/i.test(text)) return true;
  const fields = new Map([...fieldsOfTarget(instruction, opcode), ...fieldsOfTarget(alias, opcode)]);
  const scope = new Scope();
  for (const name of fields.keys()) scope.declare(name, { type: BITS, mutable: false });
  const source = { file: alias.page.file, text, dialect: instruction.page.operation[0]?.dialect ?? 'asl0' };
  try {
    // As a statement, because those are cached, and a warm run then needs no grammar.
    const assertion = { ...source, text: `assert ${text};` };
    const script = machine.interpreter.script(
      [{ source: assertion, statements: machine.parser.statements(assertion) }],
      scope,
    );
    machine.interpreter.guarded({ source, start: 0, end: text.length }, () =>
      machine.interpreter.run(script, [...fields.values()]),
    );
    return true;
  } catch (error) {
    // A condition that cannot be evaluated here leaves the instruction under its own name, which is never wrong.
    if (error instanceof AslError) return false;
    throw error;
  }
}
