/** Tests, and choices between two values. */
import { settled, type Builder } from '../residual/builder.js';
import { BOOLEAN, isDynamic, Term, type Scalar, type Test } from '../residual/term.js';

export function not(code: Builder, given: Test): Test {
  const test = settled(given);
  if (typeof test === 'boolean') return !test;
  return test.op === 'not' ? (test.args[0] as Term) : code.pure('not', [test], BOOLEAN);
}

function connect(code: Builder, op: 'and' | 'or', left: Test, right: Test): Test {
  const [a, b] = [settled(left), settled(right)];
  const decisive = op === 'or';
  if (a === decisive || b === decisive) return decisive;
  if (typeof a === 'boolean' || a === b) return b;
  return typeof b === 'boolean' ? a : code.pure(op, [a, b], BOOLEAN);
}

export function and(code: Builder, a: Test, b: Test): Test {
  return connect(code, 'and', a, b);
}

export function or(code: Builder, a: Test, b: Test): Test {
  return connect(code, 'or', a, b);
}

export function selectTest(code: Builder, test: Test, a: Test, b: Test): Test {
  if (typeof test === 'boolean' || a === b) return test ? a : b;
  if (typeof b === 'boolean') return b ? or(code, not(code, test), a) : and(code, test, a);
  if (typeof a === 'boolean') return a ? or(code, test, b) : and(code, not(code, test), b);
  return code.pure('select', [test, a, b], BOOLEAN);
}

export function equalTests(code: Builder, a: Test, b: Test): Test {
  return selectTest(code, a, b, not(code, b));
}

/** Where the term chooses between two constants, a question about it is settled by asking it of each. */
export function askOfChoices(code: Builder, term: unknown, ask: (choice: Scalar) => Test): Test | undefined {
  if (!(term instanceof Term) || term.op !== 'select') return undefined;
  const [test, a, b] = term.args;
  return isDynamic(a) || isDynamic(b) ? undefined : selectTest(code, test as Term, ask(a), ask(b));
}
