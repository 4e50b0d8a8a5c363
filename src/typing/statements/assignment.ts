/** `target = value`, which in ASL0 may also declare the target. */
import type * as syntax from '../../parser/ast.js';
import type { Site } from '../../parser/source.js';
import { accessorTarget } from '../calls/accessor.js';
import type { Context } from '../context.js';
import { declare, owned } from '../nodes.js';
import type { Statement } from '../tree-statements.js';
import type { Expression, Place, Type } from '../tree.js';
import { accepts, BITS, bitsType, describeType, tupleType } from '../types.js';
import { arithmetic, checked, typeLike } from '../widths.js';
import { discard, inferredType, unpack } from './declaration.js';
import { isUndeclared, typeOfImplicit } from './implicit.js';
import { typeSetterCall } from './perform.js';
import { joinedParts, scatter, store, typePlace, widthOfPlace } from './place.js';
import { Steps } from './steps.js';

export function typeAssign(context: Context, node: Extract<syntax.Statement, { kind: 'assign' }>): Statement {
  return assign(
    context,
    context.site(node),
    node.target,
    context.expression(node.value),
    node.declares === true,
  );
}

function assign(
  context: Context,
  at: Site,
  target: syntax.Expression,
  value: Expression,
  declares: boolean,
): Statement {
  const { inference, scope } = context;
  const fitted = (): Expression =>
    inference.isFlexible(value) ? inference.fit(value, wantedBy(context, target, declares)) : value;
  if (target.kind === 'discard') return discard(context, value);
  if (target.kind === 'tuple')
    return unpack(context, target, fitted(), (item, part) => assign(context, at, item, part, declares));
  if (declares && target.kind === 'name' && isUndeclared(context, target.name)) {
    const given = inference.isOpen(value) ? fitted() : value;
    const type = inferredType(context, given);
    const lapsed = scope.findLapsed(target.name);
    const slot = lapsed && accepts(lapsed.type, type) ? lapsed.slot : undefined;
    const traits = { type, mutable: true, storage: 'implicit', site: context.site(target) } as const;
    return declare(at, scope.declare(target.name, traits, slot), owned(given));
  }
  const accessor = accessorTarget(context, target);
  if (accessor) return typeSetterCall(context, accessor, value);

  const steps = new Steps(context);
  const place = joinedParts(context, target, steps) ?? typePlace(context, target, steps);
  const type = place instanceof Array ? typeOfJoined(context, place) : place.type;
  if (!accepts(type, value.type))
    throw context.typeError(
      target,
      `${describeType(value.type)} cannot be assigned to ${describeType(type)}`,
    );
  const wanted = !inference.isFlexible(value) || place instanceof Array ? type : typeLike(context, place);
  const given = owned(inference.fit(value, wanted));
  // A width that is taken from the place may need the steps that find the place.
  const early = steps.before.length > 0 && !inference.isFlexible(value) ? steps.keepFirst(given) : given;
  if (!(place instanceof Array)) return steps.around(at, store(context, at, place, early));
  return steps.around(at, ...scatter(context, steps.keep(checked(context, type, early)), place));
}

function typeOfJoined(context: Context, parts: readonly Place[]): Type {
  return bitsType(parts.map((part) => widthOfPlace(context, part)).reduce((a, b) => arithmetic('add', a, b)));
}

/** The widths that a target would give to a value that needs them. */
function wantedBy(context: Context, target: syntax.Expression, declares: boolean): Type {
  if (target.kind === 'tuple')
    return tupleType(target.items.map((item) => wantedBy(context, item, declares)));
  if (target.kind === 'discard') return BITS;
  if (declares && target.kind === 'name' && isUndeclared(context, target.name))
    return typeOfImplicit(context, target.name);
  return typeLike(context, context.expression(target));
}
