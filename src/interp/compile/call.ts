import type { Call, Role } from '../../parser/ast.js';
import { copy, type Value } from '../../runtime/value.js';
import { folded, type Code, type Exec, type Place, type Run } from '../code.js';
import { INTEGER, isAggregate, type Type } from '../types.js';
import type { Context } from './context.js';
import { compileExpression } from './expression.js';
import { directCall, frameCall, newFrame, observedEnter } from './invoke.js';
import { chooseOverload, type Binding, type Operands } from './overload.js';
import { compilePlace, Pins } from './place.js';

function compileOperands(context: Context, call: Call): Operands {
  return {
    params: call.params.map((param) => compileExpression(context, param, INTEGER)),
    args: call.args.map((arg) => compileExpression(context, arg)),
  };
}

function bind(context: Context, call: Call, roles: Role[]): Binding {
  // A name that nothing defines is the more useful report, so it goes before any about the arguments.
  if (!context.library.has(call.name)) throw context.missing(call, 'the function', call.name);
  return chooseOverload(context, call, roles, compileOperands(context, call));
}

export function compileValueCall(context: Context, call: Call, roles: Role[]): Code {
  return valueOf(context, call, bind(context, call, roles));
}

function valueOf(context: Context, call: Call, binding: Binding): Code {
  const { callee, params, args } = binding;
  if (!callee.resultType) throw context.typeError(call, `${call.name} returns no value`);
  const code = { type: callee.resultType, run: invocation(context, call, binding) as Run };
  return callee.primitive?.pure && !context.observer?.enter ? folded(code, [...args, ...params]) : code;
}

export function compileProcedureCall(context: Context, call: Call): Exec {
  const binding = bind(context, call, ['function']);
  const run = invocation(context, call, binding);
  if (binding.callee.resultType && !call.widthLast) {
    throw context.typeError(
      call,
      `the result of ${call.name} is not used`,
      `write - = ${call.name}(…); to discard it`,
    );
  }
  return (frame) => void run(frame);
}

export function compileSetterCall(
  context: Context,
  call: Call,
  type: Type,
  operands?: Operands,
): Place['write'] {
  if (!context.library.has(call.name)) throw context.missing(call, 'the setter', call.name);
  const slot = context.scope.temporary();
  const value: Code = { type, run: (frame) => frame[slot] };
  const run = invocation(
    context,
    call,
    chooseOverload(context, call, ['setter'], operands ?? compileOperands(context, call), value),
  );
  return (frame, assigned) => {
    frame[slot] = assigned;
    run(frame);
  };
}

export function compileAccessorPlace(context: Context, call: Call, pins: Pins): Place {
  const { params, args } = compileOperands(context, call);
  const operands = { params, args: args.map((arg) => pins.pin(arg)) };
  const { type, run } = valueOf(context, call, chooseOverload(context, call, ['getter'], operands));
  return { type, read: run, write: compileSetterCall(context, call, type, operands) };
}

/** The callee could change a global that it was lent, so that alone is copied on the way in. */
function lent({ type, run, holder }: Code): Run {
  return holder === 'global' && isAggregate(type) ? (frame) => copy(run(frame)) : run;
}

function invocation(context: Context, call: Call, binding: Binding): Exec {
  const { callee, params, args } = binding;
  const site = context.site(call);
  const operands = [...args, ...params].map(lent);
  const references = callee.declaration.args.flatMap(({ byReference }, i) => (byReference ? [i] : []));
  const enter = observedEnter(context.observer);
  if (references.length > 0) {
    const pins = new Pins(context);
    const places = references.map((i) => compilePlace(context, call.args[i] ?? call, pins));
    references.forEach((slot, i) => (operands[slot] = places[i].read));
    return (caller) => {
      for (const step of pins.steps) step(caller);
      const frame = newFrame(callee, operands, caller);
      const result = enter(callee, frame, site);
      for (let i = 0; i < references.length; i++) places[i].write(caller, frame[references[i]]);
      return result;
    };
  }
  if (context.observer?.enter || context.observer?.leave)
    return (caller) => enter(callee, newFrame(callee, operands, caller), site);
  if (callee.primitive && operands.length <= 3 && needsNoChecks(binding)) {
    return directCall(callee.primitive.run as (...values: Value[]) => Value, operands, site);
  }
  return frameCall(callee, operands, site);
}

/** True when any arguments of the right types would do: each width is a parameter of its own that the call leaves open. */
function needsNoChecks({ callee, params }: Binding): boolean {
  const open = new Set(callee.parameters.slice(params.length).map(({ name }) => name));
  const isFree = ({ type }: (typeof callee.declaration.args)[number], i: number): boolean => {
    if (type.kind === 'bits') return type.width.kind === 'name' && open.delete(type.width.name);
    if (type.kind === 'integer') return !type.constraints;
    return !['bits', 'integer', 'tuple', 'array'].includes(callee.argTypes[i].kind);
  };
  return callee.parameters.every(({ type }) => !type) && callee.declaration.args.every(isFree);
}
