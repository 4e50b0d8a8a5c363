import type { Declaration, Expression, FunctionDeclaration, Statement, TypedName, TypeNode } from '../ast.js';
import type { Token } from '../lexer.js';
import type { Span } from '../source.js';
import { integerNode, second, type Actions, type Optional } from './actions.js';
import { type IndexRange } from './asl0-expressions.js';
import type { Declarator } from './asl0-statements.js';

type Definition = Statement[] | undefined;

function callable(
  at: Span,
  role: FunctionDeclaration['role'],
  name: Token,
  args: TypedName[],
  result: TypeNode | undefined,
  body: Definition,
): Declaration {
  return { kind: 'function', ...at, name: name.text, role, args, result, body, argsMutable: true };
}

export const asl0Declarations: Actions = {
  declarations: (_, lines: Declaration[][]) => lines.flat(),
  declarationLine: (_, _newline: Token, items: (Declaration | Declaration[])[]) => items.flat(),
  declaration_enumeration: (at, _: Token, name: Token, type: TypeNode): Declaration => ({
    kind: 'type',
    ...at,
    name: name.text,
    type,
  }),
  declaration_record: (
    at,
    _: Token,
    name: Token,
    _is: Token,
    _open: Token,
    fields: TypedName[],
  ): Declaration => ({
    kind: 'type',
    ...at,
    name: name.text,
    type: { kind: 'record', ...at, fields },
  }),
  declaration_alias: (at, _: Token, name: Token, _is: Token, type: TypeNode): Declaration => ({
    kind: 'type',
    ...at,
    name: name.text,
    type,
  }),
  declaration_opaque: (at, _: Token, name: Token): Declaration => ({ kind: 'type', ...at, name: name.text }),
  declaration_signal: (at, _: Token, name: Token): Declaration => ({
    kind: 'global',
    ...at,
    name: name.text,
    mutable: true,
    type: { kind: 'bits', ...at, width: integerNode(at, 1) },
  }),
  declaration_array: (at, _: Token, element: TypeNode, name: Token, range: IndexRange): Declaration => ({
    kind: 'global',
    ...at,
    name: name.text,
    mutable: true,
    type: { kind: 'array', ...at, ...range, element },
  }),
  declaration_global: (at, [constant]: Optional<Token>, type: TypeNode, declarators: Declarator[]) =>
    declarators.map(({ name, value }): Declaration => ({
      kind: 'global',
      ...at,
      name: name.text,
      mutable: !constant,
      keyword: constant && 'constant',
      type,
      value,
    })),
  declaration_constant: (at, _: Token, name: Token, _is: Token, value: Expression): Declaration => ({
    kind: 'global',
    ...at,
    name: name.text,
    mutable: false,
    keyword: 'constant',
    value,
  }),
  declaration_function: (at, result: TypeNode, name: Token, args: TypedName[], body: Definition) =>
    callable(at, 'function', name, args, result, body),
  // The 2017 library has a prototype for the operator NOT.
  declaration_operator: () => [],
  declaration_procedure: (at, name: Token, args: TypedName[], body: Definition) =>
    callable(at, 'function', name, args, undefined, body),
  formals: second,
  declaration_getter: (
    at,
    result: TypeNode,
    name: Token,
    [args]: Optional<TypedName[]>,
    body: Definition,
  ) => ({ ...callable(at, 'getter', name, args ?? [], result, body), ...(!args && { bare: true }) }),
  declaration_setter: (
    at,
    name: Token,
    [args]: Optional<TypedName[]>,
    _is: Token,
    value: TypedName,
    body: Definition,
  ) => ({
    ...callable(at, 'setter', name, [...(args ?? []), value], undefined, body),
    ...(!args && { bare: true }),
  }),
  accessorFormals: second,
  formal: (at, type: TypeNode, [reference]: Optional<Token>, name: Token): TypedName => ({
    ...at,
    name: name.text,
    type,
    byReference: reference !== undefined,
  }),
  definition_prototype: (): Definition => undefined,
};
