import { evaluate, formatValue } from '../../src/scripting/evaluate.js';
import { Machine } from '../../src/machine/machine.js';
import { runProgram } from '../../src/scripting/program.js';
import { State } from '../../src/runtime/state.js';
import { Spec } from '../../src/spec/spec.js';

/** A template tag that strips the common indentation, so that ASL can sit inside a test. */
export function text(strings, ...values) {
  const lines = String.raw(strings, ...values)
    .replace(/^\n/, '')
    .trimEnd()
    .split('\n');
  const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return `${lines.map((line) => line.slice(margin)).join('\n')}\n`;
}

export function bareMachine(options, hooks) {
  return new Machine(new Spec([]), options, hooks);
}

const machine = bareMachine();

export function valueOf(dialect, expression) {
  const { value, type } = evaluate(machine, new State(), expression, dialect);
  return formatValue(value, type);
}

/** What a program prints, and what its `main` returns. */
export function runText(dialect, program, limits) {
  let printed = '';
  const result = runProgram(bareMachine({ limits }, { print: (piece) => (printed += piece) }), {
    file: 'test.asl',
    text: program,
    dialect,
  });
  return { printed, returned: result === null ? undefined : formatValue(result) };
}

export function errorOf(work) {
  try {
    work();
  } catch (error) {
    if (error.name === 'AslError') return error;
    throw error;
  }
  throw new Error('no error was raised');
}
