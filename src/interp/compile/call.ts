import type { Call, Role } from '../../parser/ast.js';
import { folded, NOTHING, Operand, owned, slotCode, type Code, type Exec, type Place } from '../code.js';
import { located } from '../interruption.js';
import { INTEGER } from '../types.js';
import type { Context } from './context.js';
import { compileExpression } from './expression.js';
import { inlineFunction, inlinePrimitive, type Invocation } from './inline.js';
import { frameCall, newFrame, observedEnter } from './invoke.js';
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
  const code = { ...invocation(context, call, binding), type: callee.resultType } as Code;
  return callee.primitive?.pure && context.inlines ? folded(code, [...args, ...params]) : code;
}

export function compileProcedureCall(context: Context, call: Call): Exec {
  const binding = bind(context, call, ['function']);
  const { run } = invocation(context, call, binding);
  if (binding.callee.resultType && !call.widthLast) {
    throw context.typeError(
      call,
      `the result of ${call.name} is not used`,
      `write - = ${call.name}(…); to discard it`,
    );
  }
  if (run === NOTHING) return run;
  const site = context.site(call);
  return (frame) => {
    try {
      run(frame);
    } catch (error) {
      throw located(error, site);
    }
    return undefined;
  };
}

function compileSetterCall(context: Context, call: Call, value: Code, operands?: Operands): Exec {
  if (!context.library.has(call.name)) throw context.missing(call, 'the setter', call.name);
  const binding = chooseOverload(
    context,
    call,
    ['setter'],
    operands ?? compileOperands(context, call),
    value,
  );
  return invocation(context, call, binding).run;
}

export function compileSetterWrite(
  context: Context,
  call: Call,
  like: Pick<Code, 'type' | 'width'>,
  operands?: Operands,
): Place['write'] {
  const slot = context.scope.temporary();
  const run = compileSetterCall(context, call, slotCode(like.type, slot, { width: like.width }), operands);
  return (frame, assigned) => {
    frame[slot] = assigned;
    run(frame);
  };
}

export function compileAccessorPlace(context: Context, call: Call, pins: Pins): Place {
  const { params, args } = compileOperands(context, call);
  const operands = { params, args: args.map((arg) => pins.pin(arg)) };
  const { type, run } = valueOf(context, call, chooseOverload(context, call, ['getter'], operands));
  return { type, read: run, write: compileSetterWrite(context, call, { type }, operands) };
}

/** The callee could change a global that it was lent, so that alone is copied on the way in. */
function lent(code: Code): Code {
  return code.holder === 'global' ? owned(code) : code;
}

function invocation(context: Context, call: Call, given: Binding): Invocation {
  const binding = { ...given, args: given.args.map(lent) };
  const { callee, params, args } = binding;
  const site = context.site(call);
  if (callee.declaration.args.some(({ byReference }) => byReference))
    return { run: callByReference(context, call, binding) };
  if (context.observer?.enter || context.observer?.leave) {
    const enter = observedEnter(context.observer);
    const operands = [...args, ...params].map((code) => new Operand(code));
    return { run: (caller) => enter(callee, newFrame(callee, operands, caller), site) };
  }
  const inlined = context.inlines
    ? (callee.primitive ? inlinePrimitive : inlineFunction)(context, binding, site)
    : undefined;
  return inlined ?? { run: frameCall(callee, [...args, ...params], site) };
}

/** An `&` argument is read before the call and written back after it. */
function callByReference(context: Context, call: Call, { callee, params, args }: Binding): Exec {
  const site = context.site(call);
  const enter = observedEnter(context.observer);
  const pins = new Pins(context);
  const places = callee.declaration.args.map(({ byReference }, i) =>
    byReference ? compilePlace(context, call.args[i] ?? call, pins) : undefined,
  );
  const operands = [...args, ...params].map(
    (code, i) => new Operand(places[i] ? { type: code.type, run: places[i].read } : code),
  );
  if (callee.resultType) context.operandsAssign = true;
  return (caller) => {
    for (const step of pins.steps) step(caller);
    const frame = newFrame(callee, operands, caller);
    const result = enter(callee, frame, site);
    for (let i = 0; i < places.length; i++) places[i]?.write(caller, frame[i]);
    return result;
  };
}
