import type { Declaration, Expression, FunctionDeclaration, Statement, TypedName, TypeNode } from '../ast.js';
import type { Token } from '../lexer.js';
import type { Span } from '../source.js';
import { Malformed, second, type Actions, type Optional } from './actions.js';
import { flatten, withElidedWidth, type Limit } from './asl1-statements.js';

type Parameter = NonNullable<FunctionDeclaration['params']>[number];

function overrideOf(qualifiers: Token[]): FunctionDeclaration['override'] {
  return (['impdef', 'implementation'] as const).find((word) => qualifiers.some(({ text }) => text === word));
}

function global(
  at: Span,
  keyword: Token,
  name: Token,
  type: TypeNode | undefined,
  value: Expression,
): Declaration {
  const mutable = keyword.text === 'var';
  return { kind: 'global', ...at, name: name.text, mutable, type, value: withElidedWidth(value, type) };
}

export const asl1Declarations: Actions = {
  declarations: flatten,
  declaration_function: (
    at,
    qualifiers: Token[],
    _func: Token,
    name: Token,
    [params = []]: Optional<Parameter[]>,
    args: TypedName[],
    [result]: Optional<TypeNode>,
    [recursionLimit]: Limit,
    _begin: Token,
    body: Statement[],
  ): Declaration => {
    if (result && qualifiers.some(({ text }) => text === 'noreturn')) {
      throw new Malformed(result, 'a noreturn function cannot have a result');
    }
    const override = overrideOf(qualifiers);
    return {
      kind: 'function',
      ...at,
      name: name.text,
      role: 'function',
      params,
      args,
      result,
      body,
      override,
      recursionLimit,
    };
  },
  declaration_accessor: (
    at,
    qualifiers: Token[],
    _accessor: Token,
    name: Token,
    [params = []]: Optional<Parameter[]>,
    args: TypedName[],
    _arrow: Token,
    value: TypedName,
    _begin: Token,
    [getter, setter]: Statement[][],
  ): Declaration[] => {
    const shared = {
      kind: 'function',
      ...at,
      name: name.text,
      params,
      override: overrideOf(qualifiers),
    } as const;
    return [
      { ...shared, role: 'getter', args, result: value.type, body: getter },
      { ...shared, role: 'setter', args: [...args, value], body: setter },
    ];
  },
  formalParameters: second,
  formalParameter: (_, name: Token, [type]: Optional<TypeNode>): Parameter => ({ name: name.text, type }),
  formals: second,
  result: second,
  recursionLimit: second,
  accessors_getterFirst: (_, getter: Statement[], setter: Statement[]) => [getter, setter],
  accessors_setterFirst: (_, setter: Statement[], getter: Statement[]) => [getter, setter],
  getter: (_, _readonly: unknown, _keyword: Token, body: Statement[]) => body,
  setter: second,

  declaration_type: (
    at,
    _: Token,
    name: Token,
    _of: Token,
    type: TypeNode,
    [supertype]: Optional<Token>,
  ): Declaration => ({
    kind: 'type',
    ...at,
    name: name.text,
    type,
    supertype: supertype?.text,
  }),
  declaration_subtype: (
    at,
    _: Token,
    name: Token,
    supertype: Token,
    [extraFields]: Optional<TypedName[]>,
  ): Declaration => ({
    kind: 'type',
    ...at,
    name: name.text,
    supertype: supertype.text,
    extraFields,
  }),
  definedType_enumeration: second,
  definedType_record: (at, _: Token, fields: TypedName[]): TypeNode => ({ kind: 'record', ...at, fields }),
  recordFields_none: () => [],
  recordFields_listed: second,
  supertype: second,
  withFields: second,

  declaration_collection: (
    at,
    _: Token,
    name: Token,
    _colon: Token,
    _kind: Token,
    fields: TypedName[],
  ): Declaration => ({
    kind: 'global',
    ...at,
    name: name.text,
    mutable: true,
    type: { kind: 'record', ...at, fields },
  }),
  declaration_global: (
    at,
    keyword: Token,
    name: Token,
    [type]: Optional<TypeNode>,
    _is: Token,
    value: Expression,
  ) => global(at, keyword, name, type, value),
  declaration_config: (at, keyword: Token, name: Token, type: TypeNode, _is: Token, value: Expression) =>
    global(at, keyword, name, type, value),
  declaration_variables: (at, _: Token, names: Token[], type: TypeNode) =>
    names.map((name): Declaration => ({ kind: 'global', ...at, name: name.text, mutable: true, type })),
  declaration_pragma: () => [],
};
