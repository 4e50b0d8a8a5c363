/** Every call is inlined, but for primitives and for recursion that does not end by itself. */
import { Bits } from '../../runtime/bits.js';
import { budget } from '../../runtime/limits.js';
import type { Value } from '../../runtime/value.js';
import type { Call, Callable, Place, Type } from '../../typing/tree.js';
import { callRuntime } from '../fold/calls.js';
import { add, less } from '../fold/integers.js';
import { PRIMITIVE_FOLDS } from '../fold/primitives.js';
import { isKnown, scalarOf, sizeOf, valueOfTerm, type Symbolic } from '../fold/symbolic.js';
import { bitsSort } from '../fold/vectors.js';
import { Fallback } from '../residual/fallback.js';
import { BOOLEAN, BOXED, Scope, UNBOUNDED, type IntOperand, type Sort } from '../residual/term.js';
import type { Activation, Frame, Specialiser } from './context.js';
import { join, known } from './paths.js';
import { assign } from './places.js';
import { check } from './types.js';

export const DEEPEST_INLINING = 64;

export function call(s: Specialiser, node: Call): Symbolic | undefined {
  const { callee } = node;
  const frame: Frame = node.args.map((arg) => s.value(arg));
  if (callee.primitive !== undefined) {
    const count = node.proven ? node.given : node.params.length;
    for (let i = 0; i < count; i++) frame.push(known(s, s.value(node.params[i]), 'a parameter'));
    if (!node.proven)
      returning(s, callee, frame.slice(), () => (checkOperands(s, callee), leaveCall(s, undefined)));
    return primitive(s, node, frame as Symbolic[]);
  }
  for (const param of node.params) frame.push(s.value(param));
  const separate = timesActive(s.activation, callee) > 0 ? s.outside.recursive(callee, frame) : undefined;
  if (separate) return separate.result;
  const [result, ...references] = inline(s, callee, frame, node.proven);
  if (callee.result && result === undefined) throw new Fallback('a result whose width depends on the path');
  callee.byReference.forEach((index, i) => {
    if (references[i] === undefined) throw new Fallback('an argument whose width depends on the path');
    assign(s, node.args[index] as Place, references[i], false);
  });
  return result;
}

function timesActive(innermost: Activation, callee: Callable): number {
  let count = 0;
  for (let each: Activation | undefined = innermost; each; each = each.caller)
    if (each.callee === callee) count++;
  return count;
}

export function depthOf(innermost: Activation): number {
  let depth = 0;
  for (let each = innermost.caller; each; each = each.caller) depth++;
  return depth;
}

/** Ends the path with the result, and with what the callee leaves in its arguments by reference. */
export function leaveCall(s: Specialiser, result: Symbolic | undefined): false {
  const { path, activation, code } = s;
  const references = activation.callee?.byReference.map((index) => path.frame[index]) ?? [];
  activation.returns.push({ frame: [result, ...references], written: path.written, steps: code.at.steps });
  return false;
}

/** Gives the result, and then the arguments by reference. */
export function inline(s: Specialiser, callee: Callable, frame: Frame, proven: boolean): Frame {
  const { body } = s.interpreter.routine(callee);
  const { code } = s;
  const depth = depthOf(s.activation) + 1;
  if (depth > DEEPEST_INLINING || depth >= budget.limits.recursion)
    throw new Fallback('calls that nest deeply');
  if (!callee.declaration.body)
    throw new Fallback(`${callee.name}, whose body is left to the implementation`);
  s.cost += body.copies.reduce((cost, { slot }) => cost + sizeOf(frame[slot]!), 1);
  const active = timesActive(s.activation, callee);
  frame.length = Math.max(frame.length, body.frameSize);
  return returning(s, callee, frame, () => {
    if (!proven) checkOperands(s, callee);
    // Any of the calls outside this code may be of this function.
    if (body.recursionLimit)
      code.guard(less(code, add(code, s.outerDepth, active), s.value(body.recursionLimit) as IntOperand));
    if (!s.block(body.block)) return;
    if (callee.result) throw new Fallback('a function that ends without a result');
    leaveCall(s, undefined);
  });
}

function checkOperands(s: Specialiser, callee: Callable): void {
  for (const { variable, type } of s.interpreter.routine(callee).body.checks)
    check(s, s.path.frame[variable.slot]!, type);
}

/** Runs a body in a frame of its own, and joins the paths that return from it. */
export function returning(
  s: Specialiser,
  callee: Callable | undefined,
  frame: Frame,
  run: () => void,
): Frame {
  const { code, activation: caller, path: before } = s;
  const { steps, scope: outer } = code.at;
  const [start, scope] = [steps.length, new Scope()];
  const activation: Activation = (s.activation = { callee, caller, returns: [] });
  const { returns } = activation;
  s.path = { frame, written: before.written };
  try {
    code.inside({ steps, scope }, run);
  } catch (error) {
    if (!(error instanceof Fallback) || returns.length === 0) throw error;
    code.push({ kind: 'exit', exit: code.fallback, because: error });
  } finally {
    s.activation = caller;
    s.path = before;
  }
  if (returns.length === 0) throw new Fallback('a function that never returns');
  let after = returns[0] as Pick<(typeof returns)[0], 'frame' | 'written'>;
  if (returns.length === 1 && returns[0].steps === steps) scope.continueAs(outer);
  else {
    const label = code.label();
    after = join(s, returns, label);
    code.push({ kind: 'block', label, body: steps.splice(start) });
  }
  s.path = { frame: before.frame, written: after.written };
  return after.frame;
}

/** How a value of the type comes back from code that is called. */
export function sortOfType(s: Specialiser, type: Type | undefined): Sort {
  if (type?.kind === 'bits') {
    if (!type.width) throw new Fallback('a result whose width only running tells');
    return bitsSort(known(s, s.value(type.width), 'a width'));
  }
  if (type?.kind === 'record' || type?.kind === 'tuple' || type?.kind === 'array')
    throw new Fallback('a result with parts');
  return type?.kind === 'integer' ? UNBOUNDED : type?.kind === 'boolean' ? BOOLEAN : BOXED;
}

function primitive(
  s: Specialiser,
  { callee, type }: Call,
  operands: readonly Symbolic[],
): Symbolic | undefined {
  const { run, pure } = s.interpreter.primitive(callee)!;
  if (!pure) return s.outside.primitive(callee, operands);
  if (operands.every(isKnown)) return (run as (...values: Value[]) => Value)(...(operands as Value[]));
  const fold = PRIMITIVE_FOLDS[callee.primitive!];
  if (fold) return fold(s.code, ...(operands as never[]));
  const args = operands.map((operand) => scalarOf(s.code, operand));
  const sort = sortOfType(s, type);
  return sort.kind === 'bits' && sort.width === 0
    ? new Bits(0, 0)
    : valueOfTerm(callRuntime(s.code, run, callee.name, args, sort));
}
