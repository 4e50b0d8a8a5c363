import { Interpreter } from '../interp/interpreter.js';
import { Layer } from '../typing/layer.js';
import { resolveProgram, runMain } from '../interp/program.js';
import type { AslError } from '../parser/diagnostic.js';
import type { Source } from '../parser/source.js';
import type { Value } from '../runtime/value.js';
import type { Machine } from '../machine/machine.js';

/** Puts a program above the machine's layers. It is refused if any of its own text cannot be resolved. */
export function loadProgram(machine: Machine, source: Source): { interpreter: Interpreter; program: Layer } {
  const program = new Layer({ name: 'program' }).addFile(
    machine.parser,
    source,
    machine.parser.program(source),
  );
  const { options } = machine.interpreter;
  const layers = [program, ...options.layers];
  const faults: AslError[] = [];
  const resolver = new Interpreter({
    ...options,
    layers,
    observer: undefined,
    onUnresolved: (error) => faults.push(error),
  });
  for (const parse of program.definitions()) {
    for (const entry of parse()) resolver.resolve(entry);
    if (faults.length > 0) throw faults[0];
  }
  const interpreter = new Interpreter({ ...options, layers });
  resolveProgram(interpreter, program, source.file);
  return { interpreter, program };
}

export function runProgram(machine: Machine, source: Source): Value | null {
  const { interpreter, program } = loadProgram(machine, source);
  return runMain(interpreter, program, source.file);
}
