/** Running one thing both ways: compiled, and on the tree-walker. */
import { runMain } from '../../src/interp/program.js';
import { runCompiled } from '../../src/jit/public.js';
import { AslError } from '../../src/parser/diagnostic.js';
import { budget } from '../../src/runtime/limits.js';
import { loadProgram } from '../../src/scripting/program.js';
import { bareMachine } from '../support/asl.js';

const machine = bareMachine({ jit: false });

/** What each printed. `compiled` is undefined if the compiled program did not run to its end. */
export function compareProgram(text) {
  let printed = [];
  let compiled;
  const { interpreter, program } = loadProgram(
    machine,
    { file: 'test.asl', text, dialect: 'asl1' },
    (piece) => printed.push(piece),
  );
  runMain(interpreter, program, 'test.asl', (main) => {
    if (runCompiled(interpreter, main, true) !== undefined) compiled = printed;
    printed = [];
  });
  return { compiled, walked: printed };
}

/** With each function compiled as it stands, and then with none: what was printed, any error, and the steps left at each print. */
export function compareFunctions(text, limits) {
  return ['always', false].map((jit) => {
    const result = { transcript: '', steps: [] };
    const print = (piece) => {
      result.transcript += piece;
      result.steps.push(budget.steps);
    };
    try {
      const source = { file: 'test.asl', text, dialect: 'asl1' };
      const { interpreter, program } = loadProgram(bareMachine({ jit, limits }), source, print);
      runMain(interpreter, program, 'test.asl');
    } catch (error) {
      if (!(error instanceof AslError)) throw error;
      result.transcript += error.report();
    }
    return result;
  });
}
