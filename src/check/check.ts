/** Parses, resolves and type-checks pages, libraries and programs without running them. */
import { Interpreter, type ParsedBlock } from '../interp/interpreter.js';
import { Layer, type Entry } from '../typing/layer.js';
import type { Library } from '../typing/library.js';
import type { Expression } from '../parser/ast.js';
import { AslError } from '../parser/diagnostic.js';
import { outline, type Definition } from '../parser/outline.js';
import type { Parser } from '../parser/parser.js';
import type { Source } from '../parser/source.js';
import { walk } from '../parser/walk.js';
import type { Instruction, Page } from '../spec/model.js';
import { scopeOfFields } from '../machine/field-scope.js';
import type { Machine } from '../machine/machine.js';
import { decodeNamesOf, distinct, sortOut, type Findings } from './findings.js';
import { Reach } from './reach.js';
import { checkTypeRules } from './type-rules.js';

/** What to check. The machine's spec holds the pages and shared text, and may hold more. */
export interface Subject {
  readonly pages: readonly Page[];
  readonly shared: readonly Definition[];
  /** What the readers found wrong. A damaged page is not parsed. */
  readonly damage: readonly AslError[];
  /** They make one program, above every other layer. */
  readonly files: readonly Source[];
}

export interface CheckOptions {
  readonly parseOnly?: boolean;
  readonly onProgress?: (done: number, total: number, label: string) => void;
}

export interface CheckReport extends Findings {
  readonly pages: number;
  readonly encodings: number;
  readonly definitions: number;
  /** Where pages and shared pseudocode break the type rules. They run regardless, so these are not faults. */
  readonly departures: AslError[];
}

export function check(machine: Machine, subject: Subject, options: CheckOptions = {}): CheckReport {
  const { parser } = machine;
  const errors = new Set(subject.damage);
  const attempt = <T>(step: () => T): T | undefined => {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof AslError)) throw error;
      errors.add(error);
      return undefined;
    }
  };
  const program = new Layer({ name: 'program' });
  for (const file of subject.files) addProgram(program, parser, file, attempt);
  const layers = [program, ...machine.interpreter.options.layers];
  const interpreter = new Interpreter({
    ...machine.interpreter.options,
    layers,
    onUnresolved: (error) => errors.add(error),
  });

  const instructions = subject.pages.flatMap((page) =>
    page.aliasOf || page.damaged ? [] : page.encodings.map((encoding) => ({ page, encoding })),
  );
  const definitions = [...program.definitions(), ...sharedDefinitions(layers, subject.shared, parser)];
  const total = instructions.length * (options.parseOnly ? 1 : 2) + definitions.length;
  let done = 0;

  const trees = new Map<Source, ParsedBlock | undefined>();
  const parse = (source: Source): ParsedBlock | undefined => {
    if (!trees.has(source))
      trees.set(
        source,
        attempt(() => ({ source, statements: parser.statements(source) })),
      );
    return trees.get(source);
  };
  const scripts = instructions.map((instruction) => {
    const { page, encoding } = instruction;
    options.onProgress?.(done++, total, encoding.name);
    const parsed = [...encoding.decode, ...page.operation].map(parse);
    // What follows a block that does not parse would only miss the variables that it declares.
    const broken = parsed.indexOf(undefined);
    const blocks = (broken < 0 ? parsed : parsed.slice(0, broken)) as ParsedBlock[];
    const fields = fieldNames(instruction, blocks, interpreter.library);
    if (!options.parseOnly) attempt(() => interpreter.script(blocks, scopeOfFields(fields)));
    return { blocks, fields, diagram: encoding.diagram };
  });
  const resolved: Entry[] = [];
  for (const definition of definitions) {
    const entries = attempt(definition) ?? [];
    options.onProgress?.(done++, total, entries[0]?.declaration.name ?? '');
    for (const entry of options.parseOnly ? [] : entries) {
      attempt(() => interpreter.resolve(entry));
      resolved.push(entry);
    }
  }
  const texts = {
    program: resolved.filter(({ layer }) => layer === program),
    shared: resolved.filter(({ layer }) => layer !== program),
    files: options.parseOnly ? [] : subject.files,
    instructions: options.parseOnly ? [] : scripts,
  };
  const { faults, departures } = checkTypeRules(interpreter, parser, texts, (label) =>
    options.onProgress?.(done++, total, label),
  );
  for (const fault of faults) errors.add(fault);

  const platform = layers.filter((layer) => layer.traits.name === 'platform');
  const reach = new Reach(
    layers,
    platform,
    scripts.map(({ blocks }) => blocks),
  );
  return {
    pages: subject.pages.length,
    encodings: instructions.length,
    definitions: definitions.length,
    // The text for AArch64 in a library of AArch32 would be held to the wrong platform.
    departures: distinct(
      departures.filter(({ details }) => machine.spec.isa === 'a64' || reach.includes(details.site!)),
    ),
    ...sortOut(errors, {
      layers,
      platform,
      reach,
      decodeNames: decodeNamesOf(subject.pages),
      hasSharedText: machine.spec.shared.length > 0,
      pageFiles: new Set(subject.pages.map(({ file }) => file)),
      programFiles: new Set(subject.files.map(({ file }) => file)),
    }),
  };
}

/** A file that does not parse whole is taken a definition at a time, so that one fault hides no other. */
function addProgram(
  program: Layer,
  parser: Parser,
  file: Source,
  attempt: <T>(step: () => T) => T | undefined,
): void {
  // One definition of older ASL1 cannot be read without the others.
  if (!attempt(() => program.addFile(parser, file, parser.program(file))) && !file.older)
    program.addOutline(parser, outline(file));
}

/** By way of the machine's own layers, as a definition is resolved once for all that call it. */
function sharedDefinitions(
  layers: readonly Layer[],
  shared: readonly Definition[],
  parser: Parser,
): (() => Entry[])[] {
  return shared.map(({ names: [name], source }) => () => {
    parser.declarations(source);
    return layers.flatMap((layer) => layer.find(name)).filter((entry) => entry.source === source);
  });
}

function fieldNames({ encoding }: Instruction, blocks: readonly ParsedBlock[], library: Library): string[] {
  return (
    encoding.diagram?.fields.map(({ name }) => name) ??
    freeNames(blocks.slice(0, encoding.decode.length || undefined), library)
  );
}

/** With no diagram, the fields are whatever the decode reads and nothing declares. A page may be one block. */
function freeNames(decode: readonly ParsedBlock[], library: Library): string[] {
  const used = new Set<string>();
  const declared = new Set<string>();
  const gather = (tree: unknown, names: Set<string>): void =>
    walk(
      tree,
      (node) => void (node.kind === 'name' && names.add((node as Expression & { name: string }).name)),
    );
  for (const { statements } of decode) {
    gather(statements, used);
    walk(statements, (node) => void ('target' in node && gather(node.target, declared)));
  }
  return [...used].filter((name) => !declared.has(name) && !name.includes('_') && !library.has(name));
}
