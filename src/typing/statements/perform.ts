/** Calls that are statements: of a procedure, and of a setter. */
import type * as syntax from '../../parser/ast.js';
import { typeOperands } from '../calls/call.js';
import { chooseOverload } from '../calls/overload.js';
import type { Context } from '../context.js';
import type { Statement } from '../tree-statements.js';
import type { Expression } from '../tree.js';
import { callWithPlaces, perform } from './place.js';
import { Steps } from './steps.js';

export function typeProcedureCall(context: Context, call: syntax.Call): Statement {
  const binding = chooseOverload(context, call, ['function'], typeOperands(context, call, 'the function'));
  if (binding.callee.result && !call.widthLast)
    throw context.typeError(
      call,
      `the result of ${call.name} is not used`,
      `write - = ${call.name}(…); to discard it`,
    );
  const steps = new Steps(context);
  const typed = callWithPlaces(context, call, binding, steps);
  return steps.around(typed, perform(typed));
}

export function typeSetterCall(context: Context, call: syntax.Call, value: Expression): Statement {
  const { params, args } = typeOperands(context, call, 'the setter');
  const binding = chooseOverload(context, call, ['setter'], { params, args: [...args, value] });
  const steps = new Steps(context);
  const typed = callWithPlaces(context, call, binding, steps);
  const selectors = typed.args.slice(0, -1);
  // The value is evaluated first.
  const ordered =
    selectors.length === 0 ? typed : { ...typed, args: [...selectors, steps.keepFirst(typed.args.at(-1)!)] };
  return steps.around(typed, perform(ordered));
}
