/** What evaluating an expression may do, and what it may depend on. */
import type { Callable, Expression } from './tree.js';
import { contains, type TypedNode } from './visit.js';

export function isPurePrimitive({ primitive, entry }: Callable): boolean {
  return primitive !== undefined && entry.layer.traits.primitives?.get(primitive)?.pure === true;
}

function acts(node: TypedNode): boolean {
  return node.kind === 'call' ? !isPurePrimitive(node.callee) : node.kind === 'initial' && node.arbitrary;
}

function readsState(node: TypedNode): boolean {
  return acts(node) || (node.kind === 'global' && !node.global.fixed);
}

function has(expression: Expression, test: (node: TypedNode) => boolean): boolean {
  if (expression.kind === 'literal' || expression.kind === 'local') return test(expression);
  if (expression.kind === 'binary') return has(expression.left, test) || has(expression.right, test);
  return contains(expression, test);
}

/** Evaluating it twice in a row is as good as once. */
export function isRepeatable(expression: Expression): boolean {
  return !has(expression, acts);
}

/** It depends on locals and constants alone, so no call can change its value. */
export function isStateless(expression: Expression): boolean {
  return !has(expression, readsState);
}

/** It reads no variable of the body around it. */
export function isClosed(expression: Expression): boolean {
  return !has(expression, (node) => node.kind === 'local');
}
