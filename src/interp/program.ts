/** Runs a plain ASL program: its globals in order, then `main`. */
import { AslError } from '../parser/diagnostic.js';
import type { Value } from '../runtime/value.js';
import type { Layer } from '../typing/layer.js';
import type { Callable } from '../typing/tree.js';
import { blankFrame } from './frame.js';
import type { Interpreter } from './interpreter.js';
import { Interruption } from './interruption.js';

export function findMain({ library }: Interpreter, program: Layer, file: string): Callable {
  const main = library
    .overloads(program, 'main', 0)
    .all.find(({ declaration }) => declaration.role === 'function');
  if (main) return main;
  throw new AslError('input', `${file} has no function 'main' without arguments`, {
    advice: "add one, or use 'asl eval --include' to call another function",
  });
}

/** `main`'s result; null if it has none. If `faster` gives a result, the tree is not walked. */
export function runMain(
  interpreter: Interpreter,
  program: Layer,
  file: string,
  faster?: (main: Callable) => Value | null | undefined,
): Value | null {
  const { library } = interpreter;
  const entries = program.definitions().flatMap((parse) => parse());
  const main = findMain(interpreter, program, file);
  return interpreter.guarded(main.site, () => {
    for (const entry of entries)
      if (entry.declaration.kind === 'global') interpreter.read(library.global(entry));
    const result = faster?.(main);
    if (result !== undefined) return result;
    try {
      return interpreter.call(main, blankFrame(library.body(main).frameSize));
    } catch (error) {
      // No text called `main`, so it has no line among the calls.
      if (error instanceof Interruption) error.calls.pop();
      throw error;
    }
  });
}
