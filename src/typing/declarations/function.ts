/** Functions, getters and setters: the signature that calls see, and then the body. */
import type * as syntax from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import { walk } from '../../parser/walk.js';
import type { Context } from '../context.js';
import type { Entry } from '../layer.js';
import type { Body } from '../tree-statements.js';
import type { Callable, Type, Variable } from '../tree.js';
import { BITS, INTEGER, isAggregate } from '../types.js';
import { isEnforced } from '../widths.js';

type WrittenName = Span & { readonly name: string; readonly type?: syntax.TypeNode };

export function typeSignature(context: Context, entry: Entry): Callable {
  const declaration = entry.declaration as syntax.FunctionDeclaration;
  const declare = (written: WrittenName, storage: 'parameter' | 'argument', slot: number): Variable => {
    const { name, type } = written;
    const mutable = storage === 'argument' && declaration.argsMutable === true;
    const traits = { mutable, storage, annotated: !!type, site: context.site(written) };
    return context.scope.declare(name, { type: type?.kind === 'bits' ? BITS : INTEGER, ...traits }, slot);
  };
  const writtenParams = declaration.params ?? freeWidths(context, declaration);
  const parameters = writtenParams.map((each, i) => declare(each, 'parameter', declaration.args.length + i));
  const args = declaration.args.map((each, i) => declare(each, 'argument', i));
  // A width may name a later argument, so the types are filled in once all are in scope.
  const variables: { type: Type }[] = [...parameters, ...args];
  [...writtenParams, ...declaration.args].forEach(({ type }: WrittenName, i) => {
    if (type) variables[i].type = context.type(type);
  });
  return {
    name: declaration.name,
    site: context.site(declaration),
    args,
    parameters,
    result: declaration.result && context.type(declaration.result),
    byReference: declaration.args.flatMap(({ byReference }, i) => (byReference ? [i] : [])),
    primitive: primitiveOf(entry, declaration),
    entry,
    declaration,
  };
}

/** ASL0's parameters are the names that the widths in the signature leave free. */
function freeWidths({ library }: Context, { args, result }: syntax.FunctionDeclaration): WrittenName[] {
  const names = new Map<string, WrittenName>();
  for (const type of [result, ...args.map((arg) => arg.type)]) {
    walk(type, (node) => {
      if (node.kind === 'name' && 'name' in node)
        names.set(node.name as string, node as WrittenName & typeof node);
    });
  }
  const isBound = (name: string): boolean =>
    args.some((arg) => arg.name === name) || library.value(name)?.kind === 'global' || !!library.type(name);
  return [...names.values()].filter(({ name }) => !isBound(name));
}

function primitiveOf({ layer }: Entry, { name, body }: syntax.FunctionDeclaration): string | undefined {
  const only = body?.[0];
  if (only?.kind !== 'pragma' || only.name !== 'primitive' || !layer.traits.primitives) return undefined;
  const key = only.args[0]?.kind === 'string' ? only.args[0].value : name;
  if (!layer.traits.primitives.has(key))
    throw new Error(`the ${layer.traits.name} has no primitive '${key}'`);
  return key;
}

/** The arguments and parameters are in scope. */
export function typeBody(context: Context, callable: Callable): Body {
  const { declaration, parameters, args, result, primitive } = callable;
  context.function = { result, body: declaration.body ?? [] };
  const recursionLimit = declaration.recursionLimit && context.lazily(declaration.recursionLimit, INTEGER);
  const block = context.statements(primitive === undefined ? context.function.body : []);
  return {
    block,
    frameSize: context.scope.size,
    checks: [...parameters, ...args]
      .filter(({ type }) => isEnforced(callable, type))
      .map((variable) => ({ variable, type: variable.type })),
    copies: [...context.assignedArguments].filter(({ type }) => isAggregate(type)),
    recursionLimit,
  };
}
