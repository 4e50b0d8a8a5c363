/** ASL0's statements. */
import type { Branch, CaseArm, Catcher, Expression, Pattern, Statement, TypeNode } from '../ast.js';
import type { Token } from '../lexer.js';
import type { Span } from '../source.js';
import { nameNode, second, spanning, type Actions, type Optional } from './actions.js';
import { call, type IndexRange } from './asl0-expressions.js';
import { anyOf, ifStatement } from './common.js';

/** One statement of the text may declare several names. */
type Statements = Statement | Statement[];

export interface Declarator {
  readonly name: Token;
  readonly value?: Expression;
}

function variable(at: Span, name: Token, type: TypeNode, mutable = true, value?: Expression): Statement {
  return { kind: 'declare', ...at, target: nameNode(name), mutable, type, value, startsUnknown: true };
}

function joined(at: Span, _open: Token, items: Expression[]): Expression {
  return { kind: 'joined', ...at, items };
}

export const asl0Statements: Actions = {
  statements: (_, lines: Statement[][]) => lines.flat(),
  script: (_, lines: unknown[][]) => lines.flat(),
  line: (_, _newline: Token, first: Statements, rest: Statements[]) => [first, ...rest].flat(),
  indented: (_, _indent: Token, lines: Statement[][]) => lines.flat(),
  body_inline: (_, inline: Statements[], [below = []]: Optional<Statement[]>) => [...inline.flat(), ...below],

  ifStatement,
  elsifBranch: (
    _,
    _gap: unknown,
    keyword: Token,
    test: Expression,
    then: Token,
    body: Statement[],
  ): Branch => ({
    ...spanning(keyword, then),
    test,
    body,
  }),
  elseBranch_if: (_, _gap: unknown, _else: Token, nested: Statement) => [nested],
  elseBranch_body: (_, _gap: unknown, _else: Token, body: Statement[]) => body,

  declarator: (_, name: Token, [value]: Optional<Expression>): Declarator => ({ name, value }),
  initialiser: second,
  statement_declare: (at, [constant]: Optional<Token>, type: TypeNode, declarators: Declarator[]) =>
    declarators.map(({ name, value }) => variable(at, name, type, !constant || !value, value)),
  statement_constant: (at, _: Token, target: Expression, _is: Token, value: Expression): Statement => ({
    kind: 'declare',
    ...at,
    target,
    mutable: false,
    value,
  }),
  statement_array: (at, _: Token, element: TypeNode, name: Token, range: IndexRange) =>
    variable(at, name, { kind: 'array', ...at, ...range, element }),
  statement_assign: (at, target: Expression, _is: Token, value: Expression): Statement => ({
    kind: 'assign',
    ...at,
    target,
    value,
    declares: true,
  }),
  target_joined: joined,
  item_joined: joined,
  primary_joined: joined,
  statement_call: (at, name: Token, args: Expression[]): Statement =>
    // ASL0 has no way to print, so its tools have always supplied these two.
    name.text === 'print' || name.text === 'println'
      ? { kind: 'print', ...at, args, newline: name.text === 'println' }
      : { kind: 'perform', ...at, call: call({ start: at.start, end: at.end - 1 }, name, args) },

  statement_for: (
    at,
    _: Token,
    name: Token,
    _is: Token,
    from: Expression,
    direction: Token,
    to: Expression,
    _do: unknown,
    body: Statement[],
  ): Statement => ({
    kind: 'for',
    ...at,
    name: name.text,
    from,
    to,
    down: direction.text === 'downto',
    body,
  }),
  statement_while: (at, _: Token, test: Expression, _do: unknown, body: Statement[]): Statement => ({
    kind: 'while',
    ...at,
    test,
    body,
  }),
  statement_repeat: (
    at,
    _: Token,
    body: Statement[],
    _gap: unknown,
    _until: Token,
    test: Expression,
  ): Statement => ({
    kind: 'repeat',
    ...at,
    test,
    body,
  }),

  statement_repeatWhile: (
    at,
    _: Token,
    body: Statement[],
    _gap: unknown,
    keyword: Token,
    test: Expression,
  ): Statement => ({
    kind: 'repeat',
    ...at,
    test: { kind: 'unary', ...spanning(keyword, test), operator: 'not', operand: test },
    body,
  }),
  statement_enumeration: (at, _: Token, name: Token, type: TypeNode): Statement => ({
    kind: 'pass',
    ...at,
    declares: { kind: 'type', ...at, name: name.text, type },
  }),

  statement_case: (
    at,
    _: Token,
    value: Expression,
    _of: Token,
    _indent: Token,
    arms: CaseArm[],
  ): Statement => ({
    kind: 'case',
    ...at,
    value,
    arms,
  }),
  arm_when: (
    at,
    _newline: Token,
    _when: Token,
    patterns: Pattern[],
    [guard]: Optional<Expression>,
    [body = []]: Optional<Statement[]>,
  ): CaseArm => ({ ...at, pattern: anyOf(patterns), guard, body }),
  arm_otherwise: (at, _newline: Token, keyword: Token, [body = []]: Optional<Statement[]>): CaseArm => ({
    ...at,
    pattern: { kind: 'any', ...spanning(keyword, keyword) },
    body,
  }),
  guard: second,

  statement_try: (
    at,
    _: Token,
    body: Statement[],
    _gap: unknown,
    _catch: Token,
    name: Token,
    _indent: Token,
    catchers: Catcher[],
  ): Statement => ({
    kind: 'try',
    ...at,
    catchesSignals: true,
    body,
    catchers: catchers.map((catcher) => ({ ...catcher, name: name.text })),
  }),
  catcher_when: (
    at,
    _newline: Token,
    _when: Token,
    guard: Expression,
    [body = []]: Optional<Statement[]>,
  ): Catcher => ({
    ...at,
    guard,
    body,
  }),
  catcher_otherwise: (at, _newline: Token, _: Token, [body = []]: Optional<Statement[]>): Catcher => ({
    ...at,
    body,
  }),

  statement_undefined: (at): Statement => ({ kind: 'signal', ...at, signal: 'undefined' }),
  statement_unpredictable: (at): Statement => ({ kind: 'signal', ...at, signal: 'unpredictable' }),
  statement_implementationDefined: (at, _: Token, [text]: Optional<Token>): Statement => ({
    kind: 'signal',
    ...at,
    signal: 'implementationDefined',
    detail: text?.text,
  }),
  statement_see: (at, _: Token, target: Token): Statement => ({
    kind: 'signal',
    ...at,
    signal: 'see',
    detail: target.text,
  }),
};
