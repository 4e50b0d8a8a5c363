/** Holds pages, libraries and programs to the type rules. */
import { Interpreter } from '../interp/interpreter.js';
import { AslError } from '../parser/diagnostic.js';
import type { Parser } from '../parser/parser.js';
import type { Source } from '../parser/source.js';
import type { Diagram } from '../spec/model.js';
import type { Entry, Layer } from '../typing/layer.js';
import type { ParsedBlock } from '../typing/library.js';
import { integer } from '../typing/nodes.js';
import { Checker } from '../typing/rules/checker.js';
import { Scope } from '../typing/scope.js';
import { BITS, bitsType } from '../typing/types.js';

/** An encoding's text, and the fields that it may read. */
export interface InstructionText {
  readonly blocks: readonly ParsedBlock[];
  readonly fields: readonly string[];
  readonly diagram: Diagram | undefined;
}

export interface Texts {
  readonly program: readonly Entry[];
  readonly files: readonly Source[];
  readonly shared: readonly Entry[];
  readonly instructions: readonly InstructionText[];
}

type Verdict = Record<'faults' | 'departures', AslError[]>;

/** `faults` are in the user's own files, and `departures` in Arm's text, which runs regardless. */
export function checkTypeRules(
  resolver: Interpreter,
  parser: Parser,
  texts: Texts,
  onStep: (label: string) => void,
): Verdict {
  const verdicts = (['asl0', 'asl1'] as const).map((dialect): Verdict => {
    const isOwn = ({ source }: { source: Source }): boolean => source.dialect === dialect;
    const [program, shared] = [texts.program.filter(isOwn), texts.shared.filter(isOwn)];
    const files = texts.files.filter((source) => isOwn({ source }));
    const instructions = texts.instructions.filter(({ blocks }) => blocks.length > 0 && isOwn(blocks[0]));
    // ASL0 leaves much undeclared, and only the platform makes sense of it.
    const { layers } = resolver.options;
    const options = {
      layers: dialect === 'asl0' ? layers : releaseFirst(layers),
      onUnresolved: undefined,
      processor: undefined,
    };
    const interpreter = new Interpreter({ ...resolver.options, ...options });
    const checker = new Checker(interpreter.library);
    checker.checkDefinitions(program);
    for (const file of files) checker.checkPragmas(file, parser.pragmas(file));
    checker.checkDefinitions(shared);
    for (const text of instructions) {
      onStep(text.blocks[0].source.file);
      const script = orNothing(() => interpreter.script(text.blocks, scopeOf(text)));
      if (script) checker.checkScript(text.blocks, script);
    }
    return {
      faults: checker.errorsIn([...files, ...sourcesOf(program)]),
      departures: checker.errorsIn(sourcesOf([...shared, ...instructions.flatMap(({ blocks }) => blocks)])),
    };
  });
  return {
    faults: verdicts.flatMap(({ faults }) => faults),
    departures: verdicts.flatMap(({ departures }) => departures),
  };
}

const sourcesOf = (parts: readonly { source: Source }[]): Source[] => parts.map(({ source }) => source);

/** Arm's text is judged by Arm's own signatures, and not by those of the platform that replaces them when it runs. */
function releaseFirst(layers: readonly Layer[]): Layer[] {
  const isPlatform = ({ traits }: Layer): boolean => traits.name === 'platform';
  const after = layers.findLastIndex(({ traits }) => traits.unsetIsUnmodelled) + 1;
  const above = layers.slice(0, after);
  return [
    ...above.filter((layer) => !isPlatform(layer)),
    ...above.filter(isPlatform),
    ...layers.slice(after),
  ];
}

/** To the rules a field is immutable, and as wide as the diagram draws it. */
function scopeOf({ blocks, fields, diagram }: InstructionText): Scope {
  const scope = new Scope();
  for (const name of fields) {
    const width = diagram?.fields
      .find((field) => field.name === name)
      ?.pieces.reduce((sum, piece) => sum + piece.width, 0);
    const { source } = blocks[0];
    const type = width === undefined ? BITS : bitsType(integer({ source, start: 0, end: 0 }, width));
    scope.declare(name, { type, mutable: source.dialect === 'asl0' });
  }
  return scope;
}

/** What does not parse or resolve has been reported already. */
function orNothing<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof AslError) return undefined;
    throw error;
  }
}
