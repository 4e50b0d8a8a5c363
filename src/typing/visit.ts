/** Going over the typed tree, whatever the kinds of its nodes. */
import type { Statement } from './tree-statements.js';
import type { Expression, Pattern } from './tree.js';

export type TypedNode = Expression | Statement | Pattern;

/** These lead out of the tree. */
const REFERENCES = new Set('type source variable global callee error point points again names'.split(' '));

/** Visits each node in `root`, a node, block or list of them, before the nodes inside it. False skips those. */
export function visit(root: object, each: (node: TypedNode) => boolean | void): void {
  if ('kind' in root && each(root as TypedNode) === false) return;
  for (const [key, part] of Object.entries(root))
    if (typeof part === 'object' && !REFERENCES.has(key)) visit(part, each);
}

export function contains(root: object, test: (node: TypedNode) => boolean): boolean {
  let found = false;
  visit(root, (node) => !(found ||= test(node)));
  return found;
}

/** A copy of `node` with `replace` applied to each expression directly inside it. */
export function mapOperands<T extends object>(node: T, replace: (operand: Expression) => Expression): T {
  const map = (part: unknown): unknown => {
    if (typeof part !== 'object' || part === null) return part;
    if (Array.isArray(part)) return part.map(map);
    return 'type' in part ? replace(part as Expression) : mapOperands(part, replace);
  };
  const parts = Object.entries(node).map(([key, part]) => [key, REFERENCES.has(key) ? part : map(part)]);
  return Object.fromEntries(parts) as T;
}
