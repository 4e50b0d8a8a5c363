import { closestName } from '../parser/closest-name.js';
import { disassemble } from '../code/disassemble.js';
import { aliasesNamed, preferredAlias } from '../code/alias.js';
import type { Machine } from '../machine/machine.js';
import { resolveTargets } from '../code/arguments.js';
import { parseOpcode } from '../code/targets.js';
import { AslError } from '../parser/diagnostic.js';
import { locate, originOfLine, siteOf, type Source } from '../parser/source.js';
import { blankState } from '../runtime/state.js';
import { fieldValue, positionsOf } from '../spec/diagram.js';
import type { BitPattern, Diagram, Instruction } from '../spec/model.js';
import type { Spec } from '../spec/spec.js';
import { encodingJson } from './list.js';
import type { MachineFlags, StateFlags } from './options.js';
import { colors, print, printJson } from './output.js';
import { openMachine, openState } from './session.js';
import { showRegister } from './show-register.js';
import { showSpecialised } from './show-specialised.js';

interface ShownDefinition {
  readonly layer: string;
  readonly source: Source;
}

export async function show(
  name: string,
  flags: MachineFlags & StateFlags & { json?: boolean; specialised?: boolean },
): Promise<void> {
  const machine = await openMachine(flags, {}, {}, 'unknown');
  if (!flags.specialised) return showName(machine, name, flags.json, openState(flags, machine.origin));
  showSpecialised(machine, openState(flags, machine.origin), opcodeOf(machine, name), flags.json);
}

/** The opcode that a text gives, in digits or as assembly. */
function opcodeOf({ spec }: Machine, text: string): number | undefined {
  const opcode = parseOpcode(text, spec.isa);
  if (opcode !== undefined || !/\s/.test(text.trim()) || pagesNamed(spec, text).length > 0) return opcode;
  const targets = resolveTargets(spec, [text]);
  if (targets.length > 1)
    throw new AslError('input', `show takes one instruction, and this is ${targets.length}`);
  return typeof targets[0] === 'number' ? targets[0] : undefined;
}

function pagesNamed(spec: Spec, name: string): Instruction[] {
  return [...spec.select(name), ...aliasesNamed(spec, name)];
}

/** The encoding that would run, which is the first whose decode does not send the opcode on. */
function instructionsAt(machine: Machine, opcode: number): Instruction[] {
  const candidates = machine.spec.table.candidates(opcode);
  const instruction =
    candidates.length > 1 ? machine.execute(blankState(machine.spec.isa), opcode).instruction : candidates[0];
  if (!instruction) return machine.spec.aliases.candidates(opcode).slice(0, 1);
  const alias = preferredAlias(machine, instruction, opcode);
  return alias ? [alias, instruction] : [instruction];
}

export function showName(
  machine: Machine,
  name: string,
  json = false,
  state = blankState(machine.origin),
): void {
  if (
    pagesNamed(machine.spec, name).length === 0 &&
    showRegister({ machine, state, json }, name, printSource)
  )
    return;
  const opcode = opcodeOf(machine, name);
  const definitions = opcode === undefined ? definitionsOf(machine, name.replace('.', '_')) : [];
  // `LSL` is a function and a mnemonic, and `UInt` is no mnemonic in any case, so the exact name wins.
  const instructions =
    opcode !== undefined
      ? instructionsAt(machine, opcode)
      : definitions.length > 0
        ? []
        : pagesNamed(machine.spec, name);
  if (instructions.length === 0 && definitions.length === 0) throw notFound(machine, name, opcode);
  const shown = opcode === undefined ? undefined : disassemble(machine.spec, opcode);
  const assembly = shown?.derived ? shown.text : undefined;
  if (json) {
    const text = (sources: readonly Source[]): string => sources.map((source) => source.text).join('\n');
    return printJson({
      assembly,
      encodings: instructions
        .filter(({ page }) => !page.aliasOf)
        .map((each) => ({
          ...encodingJson(each),
          fields: each.encoding.diagram?.fields.map((field) => ({
            ...field,
            value: opcode && fieldValue(field, opcode),
          })),
          decode: text(each.encoding.decode),
          operation: text(each.page.operation),
        })),
      aliases: instructions
        .filter(({ page }) => page.aliasOf)
        .map((each) => ({
          ...encodingJson(each),
          aliasOf: each.page.aliasOf?.id,
          preferredWhen: each.encoding.preferredWhen,
        })),
      definitions: definitions.map(({ layer, source }) => ({
        layer,
        file: source.file,
        line: originOfLine(source, 0).line,
        text: source.text,
      })),
    });
  }
  instructions.forEach((instruction, i) =>
    printInstruction(
      instruction,
      opcode,
      instructions[i - 1],
      instructions[i + 1],
      i === 0 ? assembly : undefined,
    ),
  );
  definitions.forEach(({ layer, source }, i) => {
    const lower = layer === definitions[0].layer ? '' : ', where no layer above has the same signature';
    printSource(`${name} from the ${layer}${lower}`, source, i > 0);
  });
}

function notFound({ spec, interpreter }: Machine, name: string, opcode: number | undefined): AslError {
  if (opcode !== undefined)
    return new AslError('input', spec.whole ? `${name} is unallocated` : `no loaded page covers ${name}`);
  const closest = closestName(name, [
    ...interpreter.library.layers.flatMap((layer) => [...layer.names()]),
    ...spec.encodingNames(),
    ...spec.registers.map((page) => page.name),
  ]);
  if (spec.registers.length === 0 && /^\w+_EL\d/i.test(name))
    return new AslError('input', `'${name}' is not in the loaded spec`, {
      advice: "system registers are in Arm's register release: add it with --spec",
    });
  return new AslError('input', `'${name}' is no encoding, page or definition of the loaded spec`, {
    advice: closest ? `a similar name is '${closest}'` : "'asl list' shows the encodings",
  });
}

function definitionsOf({ interpreter }: Machine, name: string): ShownDefinition[] {
  return interpreter.library.layers.flatMap((layer) => {
    const entries = new Map(
      layer
        .find(name)
        .map((entry) => [`${entry.source.firstLine} ${entry.source.file} ${entry.declaration.start}`, entry]),
    );
    return [...entries.values()].map(({ source, declaration }) => {
      // A definition of a library is its own source; one in an included file is a part of it.
      const isPart = source.firstLine === undefined;
      const part = {
        ...source,
        text: source.text.slice(declaration.start, declaration.end),
        firstLine: locate(siteOf(source, declaration)).line,
      };
      return { layer: layer.traits.name, source: isPart ? part : source };
    });
  });
}

function printSource(heading: string, source: Source, apart = true): void {
  const lines = source.text.trimEnd().split('\n');
  const width = String(originOfLine(source, lines.length - 1).line).length;
  print(`${apart ? '\n' : ''}${heading} (${source.file})`, colors.bold);
  lines.forEach((text, i) => {
    const { line, mended } = originOfLine(source, i);
    print(
      `${String(line).padStart(width)} | ${text}${mended ? '   (mended by errata)' : ''}`.trimEnd(),
      mended ? colors.yellow : String,
    );
  });
}

function digitAt({ mask, bits }: BitPattern, position: number): string | undefined {
  return (mask >>> position) & 1 ? String((bits >>> position) & 1) : undefined;
}

function diagramLines({ fixed, shouldBe, excluded, fields }: Diagram, opcode: number | undefined): string[] {
  const digits = (positions: number[], pattern: BitPattern): string =>
    positions.map((at) => digitAt(pattern, at) ?? 'x').join('');
  const word = (pattern: BitPattern): string =>
    digits(positionsOf({ pieces: [{ low: 0, width: 32 }] }), pattern).replace(/.{4}(?!$)/g, '$& ');
  const width = Math.max(9, ...fields.map(({ name }) => name.length));
  const row = (label: string, text: string): string => `  ${label.padEnd(width)}  ${text}`;
  return [
    row('bits', word(fixed)),
    ...excluded.map((pattern) => row('but not', word(pattern))),
    ...(shouldBe.mask ? [row('should be', word(shouldBe))] : []),
    ...fields.map((field) => {
      const place = field.pieces
        .map(({ low, width }) => (width > 1 ? `${low + width - 1}:${low}` : low))
        .join(',');
      const pattern = opcode === undefined ? fixed : { mask: -1, bits: opcode };
      return row(field.name, `${`[${place}]`.padEnd(8)} ${digits(positionsOf(field), pattern)}`);
    }),
  ];
}

function printInstruction(
  { page, encoding }: Instruction,
  opcode: number | undefined,
  previous?: Instruction,
  next?: Instruction,
  assembly?: string,
): void {
  if (previous?.page !== page) {
    print(`${previous ? '\n' : ''}${page.title}`, colors.bold);
    if (page.summary) print(page.summary);
  }
  print(`\n${encoding.name}${encoding.label && ` (${encoding.label})`}`, colors.bold);
  if (encoding.syntax) print(`  ${encoding.syntax}`);
  if (assembly) print(`  ${assembly}`, colors.bold);
  if (page.aliasOf) {
    if (encoding.preferredWhen) print(`  preferred: ${encoding.preferredWhen}`);
    if (next?.page !== page)
      print(
        `\nThis is an alias. Its pseudocode is that of ${page.aliasOf.title}: asl show ${page.aliasOf.id}`,
      );
    return;
  }
  print(
    encoding.diagram
      ? diagramLines(encoding.diagram, opcode).join('\n')
      : '  It has no diagram: run it by name, with --field.',
  );
  for (const source of encoding.decode) printSource('Decode', source);
  if (next?.page !== page) for (const source of page.operation) printSource('Operation', source);
}
