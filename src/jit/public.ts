/** All that the rest of the project uses of the JIT. It changes speed, and nothing else. */
import type { Interpreter } from '../interp/interpreter.js';
import type { FunctionCompiler } from '../interp/walker.js';
import { DEFAULT_RUN_LIMITS, type RunLimits } from '../runtime/limits.js';
import type { Core } from './engine/core.js';
import { Engine } from './engine/engine.js';
import { CALLS_BEFORE_COMPILING, compileFunction } from './functions/compile.js';

export type { Core, Reading } from './engine/core.js';
export type { Engine };
export { printSpecialised } from './print/specialised.js';
export { runCompiled } from './program.js';

/** Compiled code has no bounds on the size of a value, or on one instruction's steps, but the default ones. */
const UNCHECKED_LIMITS: (keyof RunLimits)[] = ['steps', 'width', 'integer', 'array'];

/** An observer must see every statement, and a lowered limit must stop the text at the same place. */
export function mayCompile({ observer, limits }: Interpreter): boolean {
  return !observer && UNCHECKED_LIMITS.every((limit) => limits[limit] >= DEFAULT_RUN_LIMITS[limit]);
}

export function createEngine(core: Core, jit: boolean | 'always' = true): Engine | undefined {
  return jit && mayCompile(core.interpreter) ? new Engine(core, jit === 'always' ? 0 : undefined) : undefined;
}

export function functionCompiler(jit: boolean | 'always' = true): FunctionCompiler | undefined {
  return jit
    ? { atCall: jit === 'always' ? 1 : CALLS_BEFORE_COMPILING, compile: compileFunction }
    : undefined;
}
