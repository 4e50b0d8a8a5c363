/** ASL has only bitvectors. Which variables are vectors, predicates or counters is told from how the typed tree uses them. */
import type { Statement } from '../../typing/tree-statements.js';
import type { Callable, Expression, Variable } from '../../typing/tree.js';
import { contains, visit } from '../../typing/visit.js';

/** A `short vector` is of Advanced SIMD, and may be as narrow as a general register. */
export type Use = 'counter' | 'predicate' | 'short vector';

const RESULTS: ReadonlyMap<string, Use> = new Map([
  ['EncodePredCount', 'counter'],
  ['CounterToPredicate', 'predicate'],
  ['P', 'predicate'],
]);

/** The variable or call that `expression` is, or is a part of. */
function originOf(expression: Expression): Expression {
  if (expression.kind === 'check' || expression.kind === 'bind') return originOf(expression.value);
  return expression.kind === 'slice' ? originOf(expression.base) : expression;
}

function isSizedBy({ type, annotated }: Variable, name: string): boolean {
  if (!annotated || type.kind !== 'bits' || !type.width) return false;
  return contains(type.width, (node) => node.kind === 'local' && node.variable.name === name);
}

/** By name, for an instruction's own statements or for the body of `callee`. */
export function variableUses(statements: readonly Statement[], callee?: Callable): Map<string, Use> {
  const uses = new Map<string, Use>();
  const variables = [...(callee?.args ?? [])];
  const note = (place: Expression, use: Use | undefined): void => {
    const origin = originOf(place);
    if (use && origin.kind === 'local') noteName(origin.variable.name, use);
  };
  const noteName = (name: string, use: Use | undefined): void => {
    if (use && uses.get(name) !== 'counter') uses.set(name, use);
  };
  const yielded = (value: Expression): Use | undefined => {
    const origin = originOf(value);
    return origin.kind === 'call' ? RESULTS.get(origin.callee.name) : undefined;
  };
  if (callee?.name === 'CounterToPredicate') noteName(callee.args[0].name, 'counter');
  visit(statements, (node) => {
    if (node.kind === 'call' && node.callee.name === 'CounterToPredicate') note(node.args[0], 'counter');
    if (node.kind === 'assign') note(node.target, yielded(node.value));
    if (node.kind !== 'declare') return;
    variables.push(node.variable);
    noteName(node.variable.name, yielded(node.value));
  });
  const hasElements = variables.some(({ name }) => name === 'elements');
  for (const variable of variables) {
    if (isSizedBy(variable, 'PL')) noteName(variable.name, 'predicate');
    else if (hasElements && isSizedBy(variable, 'datasize') && !uses.has(variable.name))
      uses.set(variable.name, 'short vector');
  }
  return uses;
}
