import type { Declaration, Expression, FunctionDeclaration, Statement, TypedName, TypeNode } from '../ast.js';
import type { Token } from '../lexer.js';
import type { Span } from '../source.js';
import { Malformed, second, type Actions, type Optional } from './actions.js';
import { flatten, withElidedWidth, type Limit } from './asl1-statements.js';

type Parameter = NonNullable<FunctionDeclaration['params']>[number];

function overrideOf(qualifiers: Token[]): FunctionDeclaration['override'] {
  return (['impdef', 'implementation'] as const).find((word) => qualifiers.some(({ text }) => text === word));
}

function qualifierOf(qualifiers: Token[]): FunctionDeclaration['qualifier'] {
  return (['pure', 'readonly', 'noreturn'] as const).find((word) =>
    qualifiers.some(({ text }) => text === word),
  );
}

interface Getter {
  readonly body?: Statement[];
  readonly qualifier?: 'readonly';
}

function global(
  at: Span,
  { text }: Token,
  name: Token,
  type: TypeNode | undefined,
  value: Expression,
): Declaration {
  const keyword = text === 'constant' || text === 'config' ? text : undefined;
  return {
    kind: 'global',
    ...at,
    name: name.text,
    mutable: text === 'var',
    keyword,
    type,
    value: withElidedWidth(value, type),
  };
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
    body: Statement[] | undefined,
  ): Declaration => {
    const qualifier = qualifierOf(qualifiers);
    if (result && qualifier === 'noreturn') {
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
      qualifier,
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
    [getter, setter]: [Getter?, Statement[]?] = [],
  ): Declaration[] => {
    const shared = {
      kind: 'function',
      ...at,
      name: name.text,
      params,
      override: overrideOf(qualifiers),
    } as const;
    return [
      {
        ...shared,
        role: 'getter',
        args,
        result: value.type,
        body: getter?.body,
        qualifier: getter?.qualifier ?? qualifierOf(qualifiers),
      },
      { ...shared, role: 'setter', args: [...args, value], body: setter },
    ];
  },
  definition_body: second,
  definition_prototype: () => undefined,
  formalParameters: second,
  formalParameter: (at, name: Token, [type]: Optional<TypeNode>): Parameter => ({
    ...at,
    name: name.text,
    type,
  }),
  formals: second,
  result: second,
  recursionLimit: second,
  accessors_getterFirst: (_, getter: Getter, setter: Statement[]) => [getter, setter],
  accessors_setterFirst: (_, setter: Statement[], getter: Getter) => [getter, setter],
  getter: (_, [readonly]: Optional<Token>, _keyword: Token, body: Statement[]): Getter => ({
    body,
    qualifier: readonly && 'readonly',
  }),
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
  definedType_record: (at, { text }: Token, fields: TypedName[]): TypeNode => ({
    kind: 'record',
    ...at,
    fields,
    keyword: text === 'exception' ? text : undefined,
  }),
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
    type: { kind: 'record', ...at, fields, keyword: 'collection' },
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
};
