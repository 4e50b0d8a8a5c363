/** What a bare name stands for: a variable, a global, a label or a getter. */
import type * as syntax from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import { typeValueCall } from '../calls/call.js';
import { accessorCall } from '../calls/accessor.js';
import type { Context } from '../context.js';
import { interned } from '../declarations/named-type.js';
import { literal, local } from '../nodes.js';
import type { Expression, ExpressionOf, Global, Variable } from '../tree.js';
import { loosened } from '../widths.js';

export function readVariable(context: Context, at: Span, variable: Variable): ExpressionOf<'local'> {
  const broken = context.scope.broken.get(variable);
  if (broken) throw broken;
  return local(context.site(at), variable);
}

export function readGlobal(
  { source }: Context,
  { start, end }: Span,
  global: Global,
): ExpressionOf<'global'> {
  return { kind: 'global', source, start, end, type: global.type, global };
}

export function typeName(context: Context, node: Extract<syntax.Expression, { kind: 'name' }>): Expression {
  const { scope, library } = context;
  const { name } = node;
  const variable = scope.find(name);
  if (variable) return readVariable(context, node, variable);
  const enumeration = scope.enumerations.find(({ labels }) => labels.includes(name));
  if (enumeration) return literal(context.site(node), enumeration, interned(name));
  const named = library.value(name, node.orGetter);
  if (named?.kind === 'label') return literal(context.site(node), named.type, named.label);
  if (named?.kind === 'global') return readGlobal(context, node, named.global);
  const lapsed = scope.findLapsed(name);
  // Each block that sets it may have given it another width.
  if (lapsed) return local(readVariable(context, node, lapsed), lapsed, loosened(lapsed.type, true), true);
  if (named) return typeValueCall(context, accessorCall(node, name), ['getter', 'function']);
  throw context.missing(node, 'the name', name);
}
