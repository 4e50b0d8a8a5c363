/** Telling a use of a getter or setter from a use of a variable. */
import type * as syntax from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import type { Context } from '../context.js';

export function accessorCall({ start, end }: Span, name: string, args?: syntax.Expression[]): syntax.Call {
  return { kind: 'call', start, end, name, params: [], args: args ?? [], widthLast: true, bare: !args };
}

/** The accessor that `a[…]` calls, or undefined if `a` is an array. */
export function subscriptedAccessor(
  { scope, library }: Context,
  { base }: Extract<syntax.Expression, { kind: 'subscript' }>,
): string | undefined {
  if (base.kind !== 'name') return undefined;
  const variable = scope.find(base.name);
  // A field named P or Z does not hide the registers.
  if (variable) return variable.type.kind !== 'array' && library.has(base.name) ? base.name : undefined;
  for (const layer of library.layers) {
    if (!layer.has(base.name)) continue;
    const entries = layer.find(base.name);
    if (entries.some(({ declaration }) => declaration.kind === 'function')) return base.name;
    if (entries.some(({ declaration }) => declaration.kind === 'global')) return undefined;
  }
  return scope.findLapsed(base.name) ? undefined : base.name;
}

/** The accessor that assigning to `node` calls, if it is that simple. */
export function accessorTarget(context: Context, node: syntax.Expression): syntax.Call | undefined {
  if (node.kind === 'call') return node;
  if (node.kind === 'subscript') {
    const name = subscriptedAccessor(context, node);
    return name === undefined ? undefined : accessorCall(node, name, node.args);
  }
  const isBare =
    node.kind === 'name' &&
    !context.scope.find(node.name) &&
    context.library.value(node.name, node.orGetter)?.kind === 'accessor';
  return isBare ? accessorCall(node, node.name) : undefined;
}
