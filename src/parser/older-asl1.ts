/** ASL1 as it was drafted before 2025: no `;` after `end`, UNKNOWN for ARBITRARY, and parameters left implicit. */
import type { Call, FunctionDeclaration } from './ast.js';
import { withoutComments } from './dialect.js';
import type { Source } from './source.js';
import { walk } from './walk.js';

/** One `end` that lacks its semicolon among many is a slip, and not an older text. */
export function looksOlder({ text, dialect }: Source): boolean {
  const ends = dialect === 'asl1' ? (withoutComments(text).match(/\bend\b\s*;?/g) ?? []) : [];
  return ends.filter((end) => !end.endsWith(';')).length > ends.length / 2;
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Marks the tree as passing widths in ASL0's way, as in `Zeros(64)`, and gives getters and setters their roles. */
export function withImplicitParameters({ text }: Source, tree: unknown): unknown {
  walk(tree, (node) => {
    const [call, callee] = [node as Mutable<Call>, node as Mutable<FunctionDeclaration>];
    if (node.kind === 'call' && call.params.length === 0) call.widthLast = true;
    if (node.kind !== 'function') return;
    if (callee.params?.length === 0) callee.params = undefined;
    for (const role of ['getter', 'setter'] as const)
      if (text.startsWith(role, node.start)) callee.role = role;
  });
  return tree;
}
