/** Chooses the definition that a call means. */
import type { Call, Role } from '../../parser/ast.js';
import { AslError } from '../../parser/diagnostic.js';
import { spend } from '../../runtime/limits.js';
import type { Callable } from '../callable.js';
import type { Code } from '../code.js';
import { isUsers } from '../../typing/layer.js';
import { checkUnique } from '../program.js';
import { accepts, describeType } from '../types.js';
import type { Context } from './context.js';

export interface Operands {
  readonly params: Code[];
  readonly args: Code[];
}

export interface Binding extends Operands {
  readonly callee: Callable;
}

/** `value` is what a setter is given; it becomes the last argument. */
export function chooseOverload(
  context: Context,
  call: Call,
  roles: Role[],
  given: Operands,
  value?: Code,
): Binding {
  const withValue = (args: Code[]): Code[] => (value ? [...args, value] : args);
  const written = { params: given.params, args: withValue(given.args) };
  const last = given.args.at(-1);
  const widthFirst = call.widthLast &&
    last?.type.kind === 'integer' && { params: [last], args: withValue(given.args.slice(0, -1)) };
  const rejected: Callable[] = [];
  for (const layer of context.library.layers) {
    if (!layer.has(call.name)) continue;
    const overloads = context.library.overloads(layer, call.name, roles);
    spend(10 * overloads.length);
    const exact = overloads.filter((callee) => fits(callee, written));
    if (exact.length > 0) {
      // Between two definitions of one thing in a user's file, the choice would be a guess.
      if (isUsers(layer))
        for (const { entry } of exact.slice(1)) checkUnique(context.interpreter, layer, entry);
      return { callee: exact.find((callee) => fitsExactly(callee, written)) ?? exact[0], ...written };
    }
    const adapted =
      widthFirst && overloads.find((callee) => callee.declaration.params && fits(callee, widthFirst));
    if (adapted) return { callee: adapted, ...widthFirst };
    rejected.push(...overloads);
  }
  throw noOverload(context, call, roles, written, rejected);
}

function takesArguments({ argTypes }: Callable, args: Code[]): boolean {
  return argTypes.length === args.length && argTypes.every((type, i) => accepts(type, args[i].type));
}

function fits(callee: Callable, { params, args }: Operands): boolean {
  const { parameters } = callee;
  const known =
    params.length <= parameters.length &&
    parameters.every(({ inference }, i) => i < params.length || inference);
  return known && takesArguments(callee, args);
}

function fitsExactly({ argTypes }: Callable, { args }: Operands): boolean {
  return argTypes.every((type, i) => accepts(args[i].type, type));
}

function noOverload(
  context: Context,
  call: Call,
  roles: Role[],
  { params, args }: Operands,
  rejected: Callable[],
): AslError {
  const { name } = call;
  if (rejected.length === 0)
    return context.missing(call, roles[0] === 'function' ? 'the function' : `the ${roles[0]}`, name);
  const near = rejected.find((callee) => takesArguments(callee, args));
  if (near && params.length > near.parameters.length) {
    return context.typeError(
      call,
      `${name} takes ${near.parameters.length} parameters, but is given ${params.length}`,
    );
  }
  if (near) {
    const unknown = near.parameters.find(({ inference }, i) => i >= params.length && !inference)?.name;
    const advice = call.widthLast
      ? 'pass the width as the last argument; widths are not inferred from context'
      : `give it, as in ${name}{64}`;
    return context.typeError(call, `nothing gives the width '${unknown}' of ${name}`, advice);
  }
  const list = (types: Callable['argTypes']): string => `(${types.map(describeType).join(', ')})`;
  const known = [...new Set(rejected.map(({ argTypes }) => list(argTypes)))].join(' or ');
  const message = `no definition of '${name}' takes ${list(args.map(({ type }) => type))}; it takes ${known}`;
  // Only the project's own definitions were found, so the text may well be right and its release absent.
  const advice = context.interpreter.options.adviseMissing?.(name);
  const mayBeElsewhere = advice !== undefined && rejected.every(({ entry }) => entry.layer.traits.primitives);
  return mayBeElsewhere
    ? new AslError('unsupported', message, { site: context.site(call), advice, missing: name })
    : context.typeError(call, message);
}
