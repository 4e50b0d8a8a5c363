/** Calls, and what happens on the way into a function and out of it. */
import type { Site } from '../parser/source.js';
import { fail, Failure } from '../runtime/failure.js';
import type { Int } from '../runtime/integer.js';
import { budget, pastLimit, spend } from '../runtime/limits.js';
import { copy, type Value } from '../runtime/value.js';
import type { Call, Place } from '../typing/tree.js';
import { store } from './assignment.js';
import { holdTo } from './check.js';
import { blankFrame, type Frame, type Result } from './frame.js';
import { failure, leavingCall, located } from './interruption.js';
import type { Routine, Walker } from './walker.js';

export function evaluateCall(walker: Walker, node: Call, frame: Frame): Result {
  const routine = routineOf(walker, node);
  if (routine.primitive !== undefined && node.proven && walker.observer?.enter === undefined)
    return callPrimitive(walker, node, routine.primitive, frame);
  const inner = frameFor(walker, node, routine, frame);
  const result = enter(walker, routine, inner, node, node.proven);
  if (node.callee.byReference.length > 0) writeBack(walker, node, inner, frame);
  return result;
}

function frameFor(walker: Walker, { args, params }: Call, { body }: Routine, frame: Frame): Frame {
  const inner = blankFrame(body.frameSize);
  for (let i = 0; i < args.length; i++) inner[i] = walker.value(args[i], frame);
  for (let i = 0; i < params.length; i++) inner[args.length + i] = walker.value(params[i], frame);
  return inner;
}

function writeBack(walker: Walker, node: Call, inner: Frame, frame: Frame): void {
  try {
    for (const index of node.callee.byReference)
      store(walker, node.args[index] as Place, inner[index], false, frame);
  } catch (error) {
    throw located(error, node);
  }
}

export function routineOf(walker: Walker, node: Call): Routine {
  try {
    return walker.routine(node.callee);
  } catch (error) {
    throw located(error, node);
  }
}

/** With nothing to check and nobody watching, a primitive needs no frame. */
function callPrimitive(
  walker: Walker,
  node: Call,
  run: NonNullable<Routine['primitive']>,
  frame: Frame,
): Result {
  const count = node.args.length + node.given;
  const a = count > 0 ? operand(walker, node, 0, frame) : undefined;
  const b = count > 1 ? operand(walker, node, 1, frame) : undefined;
  const c = count > 2 ? operand(walker, node, 2, frame) : undefined;
  const rest: Value[] | undefined = count > 3 ? [] : undefined;
  for (let i = 3; i < count; i++) rest!.push(operand(walker, node, i, frame));
  try {
    return rest === undefined ? run(a!, b!, c!) : run(a!, b!, c!, ...rest);
  } catch (error) {
    throw located(error, node);
  }
}

function operand(walker: Walker, { args, params }: Call, index: number, frame: Frame): Value {
  return walker.value(index < args.length ? args[index] : params[index - args.length], frame);
}

/** Runs a function whose arguments and parameters are in `frame`. */
export function enter(
  walker: Walker,
  routine: Routine,
  frame: Frame,
  site: Site,
  proven: boolean,
): Value | null {
  const { depth } = budget;
  walker.observer?.enter?.(routine.callable, frame, site);
  let result: Result;
  try {
    prepare(walker, routine, frame, proven);
    if (routine.compiled !== undefined) result = routine.compiled(frame);
    else if (routine.isPlain) result = walker.block(routine.body.block, frame);
    else result = runOtherwise(walker, routine, frame);
    result ??= noResult(routine);
  } catch (error) {
    budget.depth = depth;
    walker.observer?.leave?.(routine.callable, undefined);
    throw leavingCall(error, routine.callable.name, site);
  }
  budget.depth = depth;
  walker.observer?.leave?.(routine.callable, result);
  return result;
}

function prepare(walker: Walker, routine: Routine, frame: Frame, proven: boolean): void {
  if (budget.depth++ >= budget.limits.recursion)
    throw pastLimit('recursion', 'the calls are nested too deeply');
  spend(1);
  if (routine.callsLeft > 0 && --routine.callsLeft === 0) walker.compile(routine);
  if (!proven) checkOperands(walker, routine, frame);
  const { copies } = routine.body;
  for (let i = 0; i < copies.length; i++) frame[copies[i].slot] = copy(frame[copies[i].slot]);
}

function noResult({ callable }: Routine): null {
  if (callable.result) throw failure(`${callable.name} ended without returning a value`, callable.site);
  return null;
}

function checkOperands(walker: Walker, { callable, body }: Routine, frame: Frame): void {
  for (const { variable, type } of body.checks) {
    try {
      holdTo(walker, type, frame[variable.slot], frame);
    } catch (error) {
      if (!(error instanceof Failure && error.kind === 'runtime')) throw error;
      fail(`${error.message}, for '${variable.name}' of ${callable.name}`);
    }
  }
}

/** A primitive, a prototype, or a function with a `recurselimit`. */
function runOtherwise(walker: Walker, routine: Routine, frame: Frame): Result {
  const { callable, body, primitive } = routine;
  if (primitive !== undefined) return primitive(...frame);
  if (!body.recursionLimit) {
    const message = `'${callable.name}' is declared, but its body is left to the implementation`;
    throw new Failure('unsupported', message, 'define it with --include');
  }
  const limit = walker.value(body.recursionLimit, frame) as Int;
  if (routine.active >= limit) fail(`${callable.name} has reached its recurselimit of ${limit}`);
  routine.active++;
  try {
    return walker.block(body.block, frame);
  } finally {
    routine.active--;
  }
}
