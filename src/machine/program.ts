import { Interpreter } from '../interp/interpreter.js';
import { Layer } from '../interp/layer.js';
import { runMain } from '../interp/program.js';
import type { AslError } from '../parser/diagnostic.js';
import type { Source } from '../parser/source.js';
import type { Value } from '../runtime/value.js';
import type { Machine } from './machine.js';

/** Runs a program's `main` above the machine's layers. Nothing runs if any of the program's own text cannot be resolved. */
export function runProgram(machine: Machine, source: Source): Value | null {
  const program = new Layer({ name: 'program' }).addFile(machine.parser, source);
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
  return runMain(new Interpreter({ ...options, layers }), program, source.file);
}
