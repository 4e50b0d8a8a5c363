/** Calls that yield a value. Those that are statements are in ../statements/perform.ts. */
import type * as syntax from '../../parser/ast.js';
import type { Context } from '../context.js';
import { isRepeatable } from '../effects.js';
import type { Expression, Place } from '../tree.js';
import { INTEGER } from '../types.js';
import { instantiate } from './instance.js';
import { chooseOverload, definitionsOf, infersWidths, type Binding, type Operands } from './overload.js';
import { givenByArguments } from './parameters.js';

export function typeOperands(context: Context, call: syntax.Call, what: string): Operands {
  // A name that nothing defines is the more useful report, so it goes before any about the arguments.
  if (definitionsOf(context, call.name).layers.length === 0) throw context.missing(call, what, call.name);
  return {
    params: call.params.map((param) => context.expression(param, INTEGER)),
    args: call.args.map((arg) => context.expression(arg)),
  };
}

export function typeValueCall(context: Context, call: syntax.Call, roles: syntax.Role[]): Expression {
  return valueOf(
    context,
    call,
    chooseOverload(context, call, roles, typeOperands(context, call, 'the function')),
  );
}

export function valueOf(context: Context, call: syntax.Call, binding: Binding): Expression {
  const { inference } = context;
  const { callee, general, params, args } = binding;
  if (!callee.result) throw context.typeError(call, `${call.name} returns no value`);
  for (const index of callee.byReference) {
    const arg = args[index];
    if (!isPlace(arg) || !isRepeatable(arg))
      throw context.typeError(
        arg,
        `${call.name} changes this argument, so it must be a variable or a part of one`,
      );
    noteAssignment(context, arg);
  }
  const isFlexible =
    infersWidths(context, call) &&
    (general || !givenByArguments(callee, params.length) || args.some((arg) => inference.isOpen(arg)));
  if (!isFlexible) return instantiate(context, call, binding).built;
  return inference.offer((wanted) =>
    instantiate(context, call, wanted && general ? { ...binding, callee: general } : binding, wanted),
  );
}

export function isPlace(expression: Expression): expression is Place {
  const { kind } = expression;
  if (kind === 'field' || kind === 'element' || kind === 'slice') return isPlace(expression.base);
  return kind === 'local' || kind === 'global';
}

/** Refuses a place that lies in no variable, and notes a change to an argument. */
export function noteAssignment(context: Context, place: Place): void {
  if (place.kind === 'field' && place.base.type.kind === 'tuple')
    throw context.typeError(place, "a tuple's items cannot be assigned to");
  if (place.kind !== 'local' && place.kind !== 'global') return noteAssignment(context, place.base as Place);
  const { name, mutable } = place.kind === 'local' ? place.variable : place.global;
  if (!mutable) throw context.typeError(place, `'${name}' cannot be assigned to: it is not a variable`);
  if (place.kind === 'local' && place.variable.storage === 'argument')
    context.assignedArguments.add(place.variable);
}
