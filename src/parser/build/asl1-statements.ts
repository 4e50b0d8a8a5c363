/** ASL1's statements. */
import type { Branch, Call, CaseArm, Catcher, Expression, Pattern, Statement, TypeNode } from '../ast.js';
import type { Token } from '../lexer.js';
import type { Span } from '../source.js';
import {
  applySuffixes,
  Malformed,
  nameNode,
  second,
  spanning,
  type Actions,
  type Optional,
  type Suffix,
} from './actions.js';
import { anyOf, ifStatement } from './common.js';

export type Limit = Optional<Expression>;

interface Block extends Span {
  readonly body: Statement[];
}

/** In `let x: bits(N) = F{}(…)`, the declared width is the first parameter. */
export function withElidedWidth(value: Expression, type: TypeNode | undefined): Expression {
  if (value.kind !== 'call' || !value.elided || type?.kind !== 'bits') return value;
  return { ...value, elided: false, params: [type.width, ...value.params] };
}

function assignedFields(at: Span, base: Expression, fields: Expression[]): Expression {
  const seen = new Set<string>();
  const items = fields.map((field): Expression => {
    if (field.kind !== 'name') return field;
    if (seen.has(field.name)) throw new Malformed(field, `the field '${field.name}' is assigned twice`);
    seen.add(field.name);
    return { kind: 'field', ...spanning(field, field), base, name: field.name };
  });
  return { kind: 'tuple', ...at, items };
}

export const flatten = (_: Span, items: unknown[]): unknown[] => items.flat();
const declaredName = (_: Span, name: Token): Expression => nameNode(name);

export const asl1Statements: Actions = {
  statements: flatten,
  script: flatten,
  block: flatten,
  close: () => undefined,
  statement_if: ifStatement,
  elsifBranch: (_, keyword: Token, test: Expression, then: Token, body: Statement[]): Branch => ({
    ...spanning(keyword, then),
    test,
    body,
  }),
  elseBranch: second,

  statement_declare: (
    at,
    storage: Token,
    target: Expression,
    [type]: Optional<TypeNode>,
    _is: Token,
    value: Expression,
  ): Statement => ({
    kind: 'declare',
    ...at,
    target,
    mutable: storage.text === 'var',
    type,
    value: withElidedWidth(value, type),
  }),
  statement_variables: (at, _: Token, targets: Expression[], type: TypeNode) =>
    targets.map((target): Statement => ({ kind: 'declare', ...at, target, mutable: true, type })),
  declared_name: declaredName,
  declaredItem_name: declaredName,
  declared_tuple: (at, _open: Token, first: Expression, _comma: Token, rest: Expression[]): Expression => {
    const items = [first, ...rest];
    if (items.every((item) => item.kind === 'discard'))
      throw new Malformed(at, 'a declaration must declare a name');
    return { kind: 'tuple', ...at, items };
  },
  statement_assign: (at, target: Expression, _is: Token, value: Expression): Statement => ({
    kind: 'assign',
    ...at,
    target,
    value,
  }),
  target_place: (_, base: Expression, suffixes: Suffix[]) => applySuffixes(base, suffixes),
  target_fields: (
    at,
    base: Expression,
    suffixes: Suffix[],
    _dot: Token,
    _open: Token,
    fields: Expression[],
  ) => assignedFields(at, applySuffixes(base, suffixes), fields),
  statement_call: (at, call: Call): Statement => ({ kind: 'perform', ...at, call }),

  loopLimit: second,
  statement_for: (
    at,
    _: Token,
    name: Token,
    _is: Token,
    from: Expression,
    direction: Token,
    to: Expression,
    [limit]: Limit,
    _do: Token,
    body: Statement[],
  ): Statement => ({
    kind: 'for',
    ...at,
    name: name.text,
    from,
    to,
    down: direction.text === 'downto',
    limit,
    body,
  }),
  statement_while: (
    at,
    _: Token,
    test: Expression,
    [limit]: Limit,
    _do: Token,
    body: Statement[],
  ): Statement => ({
    kind: 'while',
    ...at,
    test,
    limit,
    body,
  }),
  statement_repeat: (
    at,
    _: Token,
    body: Statement[],
    _until: Token,
    test: Expression,
    [limit]: Limit,
  ): Statement => ({
    kind: 'repeat',
    ...at,
    test,
    limit,
    body,
  }),

  statement_case: (
    at,
    _: Token,
    value: Expression,
    _of: Token,
    arms: CaseArm[],
    otherwise: Block[],
  ): Statement => ({
    kind: 'case',
    ...at,
    value,
    arms: [
      ...arms,
      ...otherwise.map((arm): CaseArm => ({ ...arm, pattern: { kind: 'any', ...spanning(arm, arm) } })),
    ],
  }),
  arm: (
    at,
    _: Token,
    patterns: Pattern[],
    [guard]: Optional<Expression>,
    _arrow: Token,
    body: Statement[],
  ): CaseArm => ({
    ...at,
    pattern: anyOf(patterns),
    guard,
    body,
  }),
  guard: second,
  otherwise: (at, _: Token, _arrow: Token, body: Statement[]): Block => ({ ...at, body }),
  statement_try: (
    at,
    _: Token,
    body: Statement[],
    _catch: Token,
    catchers: Catcher[],
    otherwise: Block[],
  ): Statement => ({
    kind: 'try',
    ...at,
    body,
    catchers: [...catchers, ...otherwise],
  }),
  catcher_named: (at, _: Token, name: Token, type: TypeNode, _arrow: Token, body: Statement[]): Catcher => ({
    ...at,
    name: name.text,
    type,
    body,
  }),
  catcher_anonymous: (at, _: Token, type: TypeNode, _arrow: Token, body: Statement[]): Catcher => ({
    ...at,
    type,
    body,
  }),

  statement_print: (at, keyword: Token, args: Expression[]): Statement => ({
    kind: 'print',
    ...at,
    args,
    newline: keyword.text === 'println',
  }),
  statement_pass: (at): Statement => ({ kind: 'pass', ...at }),
  statement_unreachable: (at): Statement => ({ kind: 'unreachable', ...at }),
  pragma: (at, _: Token, name: Token, args: Expression[]): Statement => ({
    kind: 'pragma',
    ...at,
    name: name.text,
    args,
  }),
};
