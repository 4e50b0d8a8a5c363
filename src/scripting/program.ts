import { Interpreter } from '../interp/interpreter.js';
import { Checker } from '../typing/rules/checker.js';
import { Layer } from '../typing/layer.js';
import { findMain, runMain } from '../interp/program.js';
import { mayCompile, runCompiled } from '../jit/public.js';
import type { AslError } from '../parser/diagnostic.js';
import { checkUnique } from '../typing/declarations/unique.js';
import { siteOf, type Source } from '../parser/source.js';
import type { Value } from '../runtime/value.js';
import type { Machine } from '../machine/machine.js';

/** Puts a program above the machine's layers. It is refused if any of its own text cannot be resolved. */
export function loadProgram(
  machine: Machine,
  source: Source,
  print = machine.interpreter.options.print,
): { interpreter: Interpreter; program: Layer } {
  const program = new Layer({ name: 'program' }).addFile(
    machine.parser,
    source,
    machine.parser.program(source),
  );
  const { options } = machine.interpreter;
  const faults: AslError[] = [];
  const layers = [program, ...options.layers];
  const interpreter = new Interpreter({
    ...options,
    layers,
    print,
    onUnresolved: (error) => faults.push(error),
  });
  for (const parse of program.definitions()) {
    for (const entry of parse()) {
      interpreter.resolve(entry);
      interpreter.guarded(siteOf(source, entry.declaration), () => checkUnique(interpreter.library, entry));
    }
    if (faults.length > 0) throw faults[0];
  }
  findMain(interpreter, program, source.file);
  return { interpreter, program };
}

/** Before it runs, `onTypeErrors` is given the type rules that it breaks, and may throw. */
export function runProgram(
  machine: Machine,
  source: Source,
  onTypeErrors?: (errors: AslError[]) => void,
): Value | null {
  const { jit = true } = machine.options;
  let [printed, repeated] = [0, 0];
  const print = (text: string): void => {
    if (repeated > 0) return void repeated--;
    printed++;
    machine.interpreter.print(text);
  };
  const { interpreter, program } = loadProgram(machine, source, print);
  if (onTypeErrors) {
    const checker = new Checker(interpreter.library);
    checker.checkDefinitions(program.definitions().flatMap((parse) => parse()));
    checker.checkPragmas(source, machine.parser.pragmas(source));
    onTypeErrors(checker.errorsIn([source]));
  }
  return runMain(interpreter, program, source.file, (main) => {
    const before = printed;
    const result =
      jit && mayCompile(interpreter) ? runCompiled(interpreter, main, jit === 'always') : undefined;
    // If the tree-walker starts again, it begins by printing the same.
    repeated = printed - before;
    return result;
  });
}
