/** Running one thing both ways: compiled, and on the tree-walker. */
import { runMain } from '../../src/interp/program.js';
import { runCompiled } from '../../src/jit/public.js';
import { loadProgram } from '../../src/scripting/program.js';
import { bareMachine } from '../support/asl.js';

const machine = bareMachine();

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
