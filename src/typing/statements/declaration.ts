/** Local variables: `var`, `let`, `constant`, and ASL0's `integer n = …`. */
import type * as syntax from '../../parser/ast.js';
import type { AslError } from '../../parser/diagnostic.js';
import type { Context } from '../context.js';
import { declare, field, initial, owned } from '../nodes.js';
import type { Statement } from '../tree-statements.js';
import type { Expression, Type } from '../tree.js';
import { describeType, INTEGER } from '../types.js';
import { checked, widthOf } from '../widths.js';
import { isUndeclared } from './implicit.js';
import { Steps } from './steps.js';

type Declare = Extract<syntax.Statement, { kind: 'declare' }>;

export function typeDeclare(context: Context, node: Declare): Statement {
  const declared = node.type && context.type(node.type);
  if (!node.value)
    return introduce(
      context,
      node,
      node.target,
      initial(context.site(node), declared!, node.startsUnknown === true),
      declared,
    );
  const value = owned(context.expression(node.value, declared));
  return introduce(
    context,
    node,
    node.target,
    declared ? checked(context, declared, value) : value,
    declared,
  );
}

function introduce(
  context: Context,
  node: Declare,
  target: syntax.Expression,
  value: Expression,
  declared?: Type,
): Statement {
  if (target.kind === 'discard') return discard(context, value);
  if (target.kind === 'tuple') {
    return unpack(context, target, value, (item, part, i) =>
      introduce(context, node, item, part, declared?.kind === 'tuple' ? declared.items[i] : undefined),
    );
  }
  if (target.kind !== 'name') throw context.typeError(target, 'only a name can be declared');
  const { mutable } = node;
  const variable = context.scope.declare(target.name, {
    type: declared ?? inferredType(context, value),
    mutable,
    annotated: declared !== undefined,
    value: mutable ? undefined : value,
    site: context.site(target),
  });
  return declare(context.site(node), variable, value);
}

/** Of a variable that takes its type from its first value. */
export function inferredType(context: Context, value: Expression): Type {
  const { type } = value;
  if (type.kind !== 'bits') return type;
  const width = widthOf(context, value);
  return width === type.width ? type : { ...type, width };
}

export function discard(context: Context, value: Expression): Statement {
  return declare(value, context.scope.temporary(value.type), value);
}

/** Evaluates a tuple, and then does `each` with every item that has a target. */
export function unpack(
  context: Context,
  target: Extract<syntax.Expression, { kind: 'tuple' }>,
  value: Expression,
  each: (item: syntax.Expression, part: Expression, index: number) => Statement,
): Statement {
  const { type } = value;
  if (type.kind !== 'tuple' || type.items.length !== target.items.length)
    throw context.typeError(
      target,
      `${describeType(type)} cannot be unpacked into ${target.items.length} places`,
    );
  const steps = new Steps(context);
  const whole = steps.keep(owned(value));
  const parts = target.items.flatMap((item, i) =>
    item.kind === 'discard' ? [] : [each(item, field(context.site(item), type.items[i], whole, i), i)],
  );
  return steps.around(context.site(target), ...parts);
}

/** After a declaration that cannot be typed, its names repeat its error and raise no new ones. */
export function declareBroken(context: Context, node: syntax.Statement, error: AslError): void {
  const { scope } = context;
  const implicit = node.kind === 'assign';
  const declareAll = (target: syntax.Expression): void => {
    if (target.kind === 'tuple') target.items.forEach(declareAll);
    if (target.kind !== 'name' || (implicit && !isUndeclared(context, target.name))) return;
    scope.broken.set(
      scope.declare(target.name, { type: INTEGER, mutable: true, storage: implicit ? 'implicit' : 'var' }),
      error,
    );
  };
  if (node.kind === 'declare' || (node.kind === 'assign' && node.declares)) declareAll(node.target);
}
