/** Runs a plain ASL program: its globals in order, then `main`. */
import { AslError } from '../parser/diagnostic.js';
import { siteOf } from '../parser/source.js';
import type { Value } from '../runtime/value.js';
import { accepts } from './types.js';
import type { Callable } from './callable.js';
import { blankFrame } from './code.js';
import type { Interpreter } from './interpreter.js';
import type { Entry, Layer } from '../typing/layer.js';

/** Resolving can call a function, for a constant in a type, so it is all done before the run begins. */
export function resolveProgram(interpreter: Interpreter, program: Layer, file: string): void {
  for (const entry of program.definitions().flatMap((parse) => parse())) {
    interpreter.resolve(entry);
    checkUnique(interpreter, program, entry);
  }
  findMain(interpreter, program, file);
}

function findMain({ library }: Interpreter, program: Layer, file: string): Callable {
  const main = library.overloads(program, 'main', ['function']).find(({ argTypes }) => argTypes.length === 0);
  if (main) return main;
  throw new AslError('input', `${file} has no function 'main' without arguments`, {
    advice: "add one, or use 'asl eval --include' to call another function",
  });
}

/** `main`'s result; null if it has none. */
export function runMain(interpreter: Interpreter, program: Layer, file: string): Value | null {
  const { library } = interpreter;
  const entries = program.definitions().flatMap((parse) => parse());
  const main = findMain(interpreter, program, file);
  return interpreter.guarded(main.site, () => {
    for (const entry of entries) if (entry.declaration.kind === 'global') library.global(entry).get();
    const frame = blankFrame(main.frameSize);
    const { observer } = interpreter.options;
    observer?.enter?.(main, frame, main.site);
    const result = main.run(frame) ?? null;
    observer?.leave?.(main, result);
    return result;
  });
}

/** With two definitions of one thing, running either would be a guess. */
export function checkUnique({ library }: Interpreter, layer: Layer, entry: Entry): void {
  const { declaration } = entry;
  const clashes = (other: Entry): boolean => {
    const rival = other.declaration;
    if (rival.kind !== declaration.kind || rival.name !== declaration.name) return false;
    if (rival.kind !== 'function' || declaration.kind !== 'function') return true;
    if (
      rival.role !== declaration.role ||
      rival.override !== declaration.override ||
      !rival.body ||
      !declaration.body
    )
      return false;
    const [mine, theirs] = [entry, other].map((each) => library.callable(each).argTypes);
    return (
      mine.length === theirs.length &&
      mine.every((type, i) => accepts(type, theirs[i]) && accepts(theirs[i], type))
    );
  };
  const entries = layer.find(declaration.name);
  if (entries.slice(0, entries.indexOf(entry)).some(clashes)) {
    throw new AslError('type', `'${declaration.name}' is already defined`, {
      site: siteOf(entry.source, declaration),
    });
  }
}
