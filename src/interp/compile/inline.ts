/**
 * Arm's text is layers of small functions. Resolving one afresh at each call, in the caller's frame,
 * saves the call, and lets what is known of the arguments settle its assertions and widths.
 */
import type { Site } from '../../parser/source.js';
import type { Bits } from '../../runtime/bits.js';
import type { Value } from '../../runtime/value.js';
import type { Callable } from '../callable.js';
import { constant, newTerm, NOTHING, Operand, slotCode, type Code, type Exec } from '../code.js';
import { leavingCall } from '../interruption.js';
import type { Variable } from '../scope.js';
import { INTEGER } from '../types.js';
import { entryChecks, withResult } from './body.js';
import type { Context } from './context.js';
import { directCall } from './invoke.js';
import type { Binding } from './overload.js';
import { sizeOf, type Parameter } from './parameters.js';
import { compileReturned, compileStatements, sequence } from './statement.js';
import { compileType } from './type-code.js';

const MOST_NODES = 120;
const MOST_LEVELS = 6;

/** A callee's parameters and arguments, declared as other names for the caller's operands. */
interface Bound {
  readonly inner: Context;
  readonly args: Variable[];
  /** The arguments, then the parameters that the call gave. They can be read any number of times. */
  readonly operands: Code[];
  /** Evaluates the operands. */
  readonly setup: Exec;
  readonly checks: Exec;
}

function bind(context: Context, { callee, params, args }: Binding): Bound {
  const inner = context.inlining(callee);
  const setup: Exec[] = [];
  const settle = (code: Code): Code => {
    const term = code.term ?? (code.type.kind === 'integer' ? newTerm() : undefined);
    const width = code.width ?? (code.type.kind === 'bits' ? newTerm() : undefined);
    if (code.constant !== undefined) return code;
    if (code.slot !== undefined && !context.operandsAssign)
      return slotCode(code.type, code.slot, { holder: 'caller', term: code.term, width });
    const { run } = code;
    const slot = context.scope.temporary();
    setup.push((frame) => void (frame[slot] = run(frame)));
    return slotCode(code.type, slot, { holder: 'caller', term, width });
  };
  const [settledArgs, settledParams] = [args.map(settle), params.map(settle)];
  const declare = (name: string, alias: Code, mutable: boolean): Variable =>
    inner.scope.declare(name, { type: alias.type, mutable, alias }, -1);
  const parameters = callee.parameters.map((each, i) =>
    declare(each.name, settledParams[i] ?? inferred(each, settledArgs), false),
  );
  const variables = callee.declaration.args.map(({ name }, i) =>
    declare(name, { ...settledArgs[i], type: callee.argTypes[i] }, callee.declaration.argsMutable === true),
  );
  const checks = sequence(entryChecks(inner, callee, parameters, variables));
  inner.result = callee.declaration.result && compileType(inner, callee.declaration.result);
  return {
    inner,
    args: variables,
    operands: [...settledArgs, ...settledParams],
    setup: sequence(setup),
    checks,
  };
}

function inferred({ inference }: Parameter, args: Code[]): Code {
  const { argument, solve } = inference!;
  const { width, run } = args[argument];
  if (typeof width === 'number') return constant(INTEGER, solve ? solve(width) : width);
  if (solve) return { type: INTEGER, run: (frame) => solve(sizeOf(run(frame))) };
  const operand = new Operand<Bits>(args[argument]);
  return { type: INTEGER, run: (frame) => operand.get(frame).width, term: width };
}

function called(callee: Callable, site: Site, setup: Exec, body: Exec): Exec {
  if (body === NOTHING) return setup;
  const hasSetup = setup !== NOTHING;
  return (frame) => {
    if (hasSetup) setup(frame);
    try {
      return body(frame);
    } catch (error) {
      throw leavingCall(error, callee.name, site);
    }
  };
}

export type Invocation = Omit<Code, 'type' | 'run'> & { readonly run: Exec };

export function inlinePrimitive(context: Context, binding: Binding, site: Site): Invocation {
  const { callee, args, params } = binding;
  const run = callee.primitive!.run as (...values: Value[]) => Value;
  const frameSize = context.scope.size;
  const { inner, operands, setup, checks } = bind(context, binding);
  const width = inner.result?.width;
  if (checks !== NOTHING)
    return { run: sequence([called(callee, site, setup, checks), directCall(run, operands, site)]), width };
  context.scope.size = frameSize;
  return { run: directCall(run, [...args, ...params], site), width };
}

/** Undefined if the callee should have a frame of its own. */
export function inlineFunction(context: Context, binding: Binding, site: Site): Invocation | undefined {
  const { callee } = binding;
  const { body, recursionLimit } = callee.declaration;
  const { callers } = context;
  if (
    !body ||
    recursionLimit ||
    callee.size > MOST_NODES ||
    callers.length > MOST_LEVELS ||
    callers.includes(callee)
  )
    return undefined;
  if ((context.allowance.nodes -= callee.size) < 0) return undefined;

  const { inner, args, setup, checks } = bind(context, binding);
  const last = body.at(-1);
  const returnsLast = last?.kind === 'return' && last.value !== undefined && inner.result !== undefined;
  const leading = sequence([checks, compileStatements(inner, returnsLast ? body.slice(0, -1) : body)]);
  const result = returnsLast
    ? inner.deferring(
        last,
        () => compileReturned(inner, last),
        (run): Code => ({ type: INTEGER, run }),
      )
    : undefined;
  context.nodeCount += inner.nodeCount + 1;
  if (args.some(({ assigned }) => assigned)) return undefined;

  const width = inner.result?.width;
  if (!result) return { run: called(callee, site, setup, withResult(inner, callee, leading)), width };
  const cannotFail = result.constant !== undefined || result.slot !== undefined;
  if (setup === NOTHING && leading === NOTHING && cannotFail) return result;
  return { run: called(callee, site, setup, sequence([leading, result.run])), width };
}
