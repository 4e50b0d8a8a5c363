/** A function's body, with what happens on the way in and out. */
import type { Expression } from '../../parser/ast.js';
import { fail, Failure } from '../../runtime/failure.js';
import { copy, type Value } from '../../runtime/value.js';
import type { Callable } from '../callable.js';
import { Operand, remainingCheck, slotCode, type Check, type Exec } from '../code.js';
import { Interruption } from '../interruption.js';
import type { Variable } from '../scope.js';
import { INTEGER, isAggregate } from '../types.js';
import type { Context } from './context.js';
import { compileInteger } from './expression.js';
import { stableTerm } from './name.js';
import { sizeOf, type Inference } from './parameters.js';
import { compileStatements, sequence } from './statement.js';
import { compileType } from './type-code.js';

export function compileBody(context: Context, callable: Callable): Exec {
  const { declaration, argTypes } = callable;
  const { scope } = context;
  const prologue: Exec[] = [];
  const slots = declaration.args.map(() => scope.temporary());
  const parameters = callable.parameters.map(({ name, inference }) => {
    const variable = scope.declare(name, { type: INTEGER, mutable: false, term: stableTerm(context) });
    if (inference) prologue.push(inferring(variable.slot, inference));
    return variable;
  });
  const mutable = declaration.argsMutable === true;
  const args = declaration.args.map(({ name }, i) => {
    const term = !mutable && argTypes[i].kind === 'integer' ? stableTerm(context) : undefined;
    return scope.declare(name, { type: argTypes[i], mutable, isArgument: true, term }, slots[i]);
  });
  prologue.push(...entryChecks(context, callable, parameters, args));
  context.result = declaration.result && compileType(context, declaration.result);

  let body = bodyOf(context, callable);
  for (const { slot, type, assigned } of args) {
    // Arguments are lent, not copied, so a body that changes one takes its own.
    if (assigned && isAggregate(type)) prologue.push((frame) => void (frame[slot] = copy(frame[slot])));
  }
  if (declaration.recursionLimit) body = limitRecursion(context, callable, declaration.recursionLimit, body);
  return sequence([...prologue, body]);
}

function inferring(slot: number, { argument, solve = (size) => size }: Inference): Exec {
  return (frame) => void (frame[slot] ??= solve(sizeOf(frame[argument])));
}

/** Holds the parameters and arguments to their declared types. Past these checks, each has its declared width. */
export function entryChecks(
  context: Context,
  callable: Callable,
  parameters: Variable[],
  args: Variable[],
): Exec[] {
  const types = [...callable.parameters, ...callable.declaration.args].map(
    ({ type }) => type && compileType(context, type),
  );
  return [...parameters, ...args].flatMap((variable, i) => {
    const code = variable.alias ?? slotCode(variable.type, variable.slot);
    const check = remainingCheck(types[i], code);
    variable.width = types[i]?.width;
    return check ? [argumentCheck(callable, variable.name, new Operand(code), check)] : [];
  });
}

function argumentCheck(callable: Callable, name: string, operand: Operand, check: Check): Exec {
  return (frame) => {
    try {
      check(operand.get(frame), frame);
    } catch (error) {
      if (!(error instanceof Failure && error.kind === 'runtime')) throw error;
      throw new Failure('runtime', `${error.message}, for '${name}' of ${callable.name}`);
    }
    return undefined;
  };
}

function bodyOf(context: Context, callable: Callable): Exec {
  const { declaration, primitive, name, frameSize } = callable;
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
  return withResult(context, callable, compileStatements(context, declaration.body));
}

export function withResult(context: Context, { declaration, name }: Callable, body: Exec): Exec {
  if (!declaration.result || declaration.body?.at(-1)?.kind === 'return') return body;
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
