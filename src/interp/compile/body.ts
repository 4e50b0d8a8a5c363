/** A function's body, with what happens on the way in and out. */
import type { Expression } from '../../parser/ast.js';
import { fail, Failure } from '../../runtime/failure.js';
import { copy, type Value } from '../../runtime/value.js';
import type { Callable } from '../callable.js';
import type { Exec, Frame } from '../code.js';
import { Interruption } from '../interruption.js';
import type { Variable } from '../scope.js';
import { INTEGER, isAggregate } from '../types.js';
import type { Context } from './context.js';
import { compileInteger } from './expression.js';
import { compileStatements } from './statement.js';
import { compileType } from './type-code.js';

type Step = (frame: Frame) => void;

export function compileBody(context: Context, callable: Callable): Exec {
  const { declaration, parameters, argTypes } = callable;
  const { scope } = context;
  const prologue: Step[] = [];
  const slots = declaration.args.map(() => scope.temporary());
  const parameterVariables = parameters.map(({ name, infer }) => {
    const variable = scope.declare(name, { type: INTEGER, mutable: false });
    const { slot } = variable;
    if (infer) prologue.push((frame) => (frame[slot] ??= infer(frame)));
    return variable;
  });
  const mutable = declaration.argsMutable === true;
  const args = declaration.args.map(({ name }, i) =>
    scope.declare(name, { type: argTypes[i], mutable, isArgument: true }, slots[i]),
  );

  const checkOnEntry = (variable: Variable, type: Parameters<typeof compileType>[1] | undefined): void => {
    const check = type && compileType(context, type).check;
    if (check) prologue.push(argumentCheck(callable, variable, check));
  };
  parameterVariables.forEach((variable, i) => checkOnEntry(variable, parameters[i].type));
  args.forEach((variable, i) => checkOnEntry(variable, declaration.args[i].type));
  context.result = declaration.result && compileType(context, declaration.result);

  let body = bodyOf(context, callable);
  for (const { slot, type, assigned } of args) {
    // Arguments are lent, not copied, so a body that changes one takes its own.
    if (assigned && isAggregate(type)) prologue.push((frame) => (frame[slot] = copy(frame[slot])));
  }
  if (declaration.recursionLimit) body = limitRecursion(context, callable, declaration.recursionLimit, body);
  if (prologue.length === 0) return body;
  return (frame) => {
    for (let i = 0; i < prologue.length; i++) prologue[i](frame);
    return body(frame);
  };
}

function argumentCheck(
  callable: Callable,
  { name, slot }: Variable,
  check: (value: Value, frame: Frame) => void,
): Step {
  return (frame) => {
    try {
      check(frame[slot], frame);
    } catch (error) {
      throw error instanceof Failure && error.kind === 'runtime'
        ? new Failure('runtime', `${error.message}, for '${name}' of ${callable.name}`)
        : error;
    }
  };
}

function bodyOf(context: Context, { declaration, primitive, name, frameSize }: Callable): Exec {
  if (primitive) {
    const run = primitive.run as (...values: Value[]) => Value | undefined;
    if (frameSize <= 4) return (frame) => run(frame[0], frame[1], frame[2], frame[3]);
    return (frame) => run(...frame);
  }
  if (!declaration.body) {
    return () => {
      throw new Failure(
        'unsupported',
        `'${name}' is declared, but its body is left to the implementation`,
        'define it with --include',
      );
    };
  }
  const body = compileStatements(context, declaration.body);
  if (!declaration.result || declaration.body.at(-1)?.kind === 'return') return body;
  const site = context.site(declaration);
  return (frame) => {
    const result = body(frame);
    if (result === undefined)
      throw new Interruption('runtime', `${name} ended without returning a value`, site);
    return result;
  };
}

function limitRecursion(context: Context, { name }: Callable, expression: Expression, body: Exec): Exec {
  const limit = compileInteger(context, expression).run;
  let active = 0;
  return (frame) => {
    if (active >= limit(frame)) fail(`${name} has reached its recurselimit of ${limit(frame)}`);
    active++;
    try {
      return body(frame);
    } finally {
      active--;
    }
  };
}
