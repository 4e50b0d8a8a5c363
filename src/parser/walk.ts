import type { Span } from './source.js';

export type AnyNode = Span & { readonly kind: string };

/** Visits every node under `root`, with its depth, in no promised order. It does not recurse, so any depth is safe. */
export function walk(root: unknown, visit: (node: AnyNode, depth: number) => void): void {
  const pending: [unknown, number][] = [[root, 0]];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const [value, depth] = entry;
    if (typeof value !== 'object' || value === null) continue;
    const isNode = 'kind' in value;
    if (isNode) visit(value as AnyNode, depth);
    for (const child of Object.values(value)) {
      if (typeof child === 'object') pending.push([child, isNode ? depth + 1 : depth]);
    }
  }
}

export function countNodes(root: unknown): number {
  let count = 0;
  walk(root, () => count++);
  return count;
}
