/** Chooses the definition that a call means. */
import type * as syntax from '../../parser/ast.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Context } from '../context.js';
import { checkUnique } from '../declarations/unique.js';
import { isUsers, type Layer } from '../layer.js';
import type { Callable, Expression } from '../tree.js';
import { describeTypes, takes } from './overload-set.js';
import { firstUngiven, givenByArguments, givenByResult } from './parameters.js';

export interface Operands {
  readonly params: readonly Expression[];
  /** A setter's value is the last. */
  readonly args: readonly Expression[];
}

export interface Binding extends Operands {
  readonly callee: Callable;
  /** A definition of any width beside `callee`, for where the context asks for a width, as it may of SP[]. */
  readonly general?: Callable;
}

/** In the project's own text, `Overridden_F` is the F of the layers below, which the caller's layer may hide. */
const OVERRIDDEN = 'Overridden_';

/** The name that a call means, and the layers that define it. */
export function definitionsOf(
  { library, layer }: Context,
  called: string,
): { name: string; layers: Layer[] } {
  const goesBelow = called.startsWith(OVERRIDDEN) && layer?.traits.primitives !== undefined;
  const name = goesBelow ? called.slice(OVERRIDDEN.length) : called;
  const layers = goesBelow ? library.layers.slice(library.layers.indexOf(layer) + 1) : library.layers;
  return { name, layers: layers.filter((each) => each.has(name)) };
}

/** Only ASL0 leaves a width to the context. */
export function infersWidths(context: Context, call: syntax.Call): boolean {
  return call.widthLast === true && context.source.dialect === 'asl0';
}

/** The first layer with a definition that fits decides, but a prototype gives way to a body in a later one. */
export function chooseOverload(
  context: Context,
  call: syntax.Call,
  roles: syntax.Role[],
  given: Operands,
): Binding {
  const { name, layers } = definitionsOf(context, call.name);
  const shifted = call.widthLast ? withWidthFirst(given, roles[0] === 'setter') : undefined;
  const infers = infersWidths(context, call);
  const find = (layer: Layer, { params, args }: Operands, test: (callee: Callable) => boolean): Callable[] =>
    context.library
      .overloads(layer, name, args.length)
      .matching(
        args,
        (callee) =>
          roles.includes(callee.declaration.role) &&
          params.length <= callee.parameters.length &&
          test(callee),
      );
  const isInferable = (callee: Callable): boolean => givenByResult(callee, given.params.length);
  let prototype: Binding | undefined;
  let inferred: Binding | undefined;
  for (const layer of layers) {
    const fitting = find(layer, given, (callee) => givenByArguments(callee, given.params.length));
    // Between two definitions of one thing in a user's file, the choice would be a guess.
    if (fitting.length > 1 && isUsers(layer))
      for (const { entry } of fitting) checkUnique(context.library, entry);
    const [general] = infers ? find(layer, given, isInferable) : [];
    // ASL0 may have both `SP` and `SP[]`. Where it has only one, either spelling means it.
    const spelt = fitting.find(({ declaration }) => !declaration.bare === !call.bare);
    const fixed = spelt ?? (general && !call.bare ? undefined : fitting[0]);
    let binding: Binding | undefined = fixed && {
      callee: fixed,
      ...given,
      general: fixed.declaration.bare ? undefined : general,
    };
    if (!binding && shifted) {
      const [callee] = find(layer, shifted, (each) => !!each.declaration.params && givenByArguments(each, 1));
      binding = callee && { callee, ...shifted };
    }
    // One that declares its parameters was not written for inference, so it gives way to a later one that needs none.
    if (general?.declaration.body) inferred ??= { callee: general, ...given };
    else if (general) prototype ??= { callee: general, ...given };
    if (!binding && general?.declaration.body && !general.declaration.params) return inferred!;
    if (binding?.callee.declaration.body) return binding;
    prototype ??= binding;
  }
  const binding = inferred ?? prototype;
  if (!binding) throw noOverload(context, call, roles, given);
  return binding;
}

/** ASL0's last integer may be the first parameter of an ASL1 function, as in `Zeros(64)` and `X[n, 64]`. */
function withWidthFirst({ args }: Operands, hasValue: boolean): Operands | undefined {
  const at = args.length - (hasValue ? 2 : 1);
  return args[at]?.type.kind === 'integer'
    ? { params: [args[at]], args: args.filter((_, i) => i !== at) }
    : undefined;
}

function candidates(context: Context, called: string, roles: syntax.Role[]): Callable[] {
  const { name, layers } = definitionsOf(context, called);
  return layers.flatMap((layer) => {
    const counts = layer
      .find(name)
      .flatMap(({ declaration: each }) => (each.kind === 'function' ? [each.args.length] : []));
    return [...new Set(counts)]
      .flatMap((count) => context.library.overloads(layer, name, count).all)
      .filter(({ declaration }) => roles.includes(declaration.role));
  });
}

export function missingWidth(context: Context, call: syntax.Call, parameter: string): AslError {
  const advice = call.widthLast
    ? 'pass the width as the last argument, or assign the result to a variable of that width'
    : `give it, as in ${call.name}{64}`;
  return context.typeError(call, `nothing gives the width '${parameter}' of ${call.name}`, advice);
}

function noOverload(
  context: Context,
  call: syntax.Call,
  roles: syntax.Role[],
  { params, args }: Operands,
): AslError {
  const { name } = call;
  const rejected = candidates(context, name, roles);
  if (rejected.length === 0)
    return context.missing(call, roles[0] === 'function' ? 'the function' : `the ${roles[0]}`, name);
  const near = rejected.find((callee) => takes(callee, args));
  if (near && params.length > near.parameters.length)
    return context.typeError(
      call,
      `${name} takes ${near.parameters.length} parameters, but is given ${params.length}`,
    );
  if (near) return missingWidth(context, call, firstUngiven(near, params.length)!.name);
  const known = [...new Set(rejected.map((callee) => describeTypes(callee.args)))].join(' or ');
  const message = `no definition of '${name}' takes ${describeTypes(args)}; it takes ${known}`;
  // Only the project's own definitions were found, so the text may well be right and its release absent.
  const advice = context.library.options.adviseMissing?.(name);
  const mayBeElsewhere = advice !== undefined && rejected.every(({ entry }) => entry.layer.traits.primitives);
  return mayBeElsewhere
    ? new AslError('unsupported', message, { site: context.site(call), advice, missing: name })
    : context.typeError(call, message);
}
