/** ASL0's variables that are declared by their first assignment. */
import type * as syntax from '../../parser/ast.js';
import { walk } from '../../parser/walk.js';
import type { Context } from '../context.js';
import type { Type } from '../tree.js';
import { BITS } from '../types.js';
import { contains } from '../visit.js';

export function isUndeclared({ scope, library }: Context, name: string): boolean {
  const isStorage = ({ declaration }: { declaration: syntax.Declaration }): boolean =>
    declaration.kind === 'function'
      ? declaration.role === 'setter' && declaration.args.length === 1
      : declaration.kind === 'global';
  return (
    !scope.find(name) && !library.layers.some((layer) => layer.has(name) && layer.find(name).some(isStorage))
  );
}

/** For a value with no width of its own: the width that the function returns it at, or that an earlier block gave it. */
export function typeOfImplicit(context: Context, name: string): Type {
  const { scope } = context;
  const returned = typeWhereReturned(context, name);
  if (returned) return returned;
  const type = scope.findLapsed(name)?.type;
  if (type?.kind !== 'bits' || !type.width) return BITS;
  const hasLapsed = contains(
    type.width,
    (node) => node.kind === 'local' && scope.find(node.variable.name) !== node.variable,
  );
  return hasLapsed ? BITS : type;
}

function typeWhereReturned(context: Context, name: string): Type | undefined {
  const within = (value: syntax.Expression | undefined, type: Type | undefined): Type | undefined => {
    if (value?.kind === 'name') return value.name === name ? type : undefined;
    if (value?.kind !== 'tuple' || type?.kind !== 'tuple') return undefined;
    return value.items.map((item, i) => within(item, type.items[i])).find(Boolean);
  };
  let found: Type | undefined;
  walk(context.function?.body, (node) => {
    if (node.kind === 'return')
      found ??= within((node as { value?: syntax.Expression }).value, context.function!.result);
  });
  return found;
}
