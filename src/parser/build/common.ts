/** The actions for the rules that both dialects have. */
import type { Branch, Constraint, Expression, Pattern, Slice, Statement, TypeNode } from '../ast.js';
import type { Token } from '../lexer.js';
import type { Span } from '../source.js';
import {
  applySuffixes,
  integerNode,
  second,
  spanning,
  type Actions,
  type Optional,
  type Suffix,
} from './actions.js';
import { shapeExpression, type Continuation, type OperatorRules, type Term } from './precedence.js';

export function literal(at: Span, { terminal, text }: Token): Expression {
  switch (terminal) {
    case '<integer>':
      return { kind: 'integer', ...at, digits: text };
    case '<real>': {
      const [whole, fraction] = text.split('.');
      return { kind: 'real', ...at, whole, fraction };
    }
    case '<bits>':
      return { kind: 'bits', ...at, digits: text };
    case '<mask>':
      return { kind: 'mask', ...at, digits: text };
    case '<string>':
      return { kind: 'string', ...at, value: text };
    default:
      return { kind: 'boolean', ...at, value: terminal === 'TRUE' };
  }
}

function constrainedInteger(at: Span, constraints: Constraint[]): TypeNode {
  return constraints.length > 0
    ? { kind: 'integer', ...at, constraints }
    : { kind: 'integer', ...at, pending: true };
}

export function anyOf(options: Pattern[]): Pattern {
  if (options.length === 1) return options[0];
  return { kind: 'oneOf', ...spanning(options[0], options[options.length - 1]), options };
}

export function fieldsSuffix(at: Span, _dot: Token, _open: Token, names: Token[]): Suffix {
  return (base) => ({ kind: 'fields', ...spanning(base, at), base, names: names.map((name) => name.text) });
}

export function ifStatement(
  at: Span,
  keyword: Token,
  test: Expression,
  then: Token,
  body: Statement[],
  more: Branch[],
  [otherwise]: Optional<Statement[]>,
): Statement {
  return {
    kind: 'if',
    ...at,
    branches: [{ ...spanning(keyword, then), test, body }, ...more],
    otherwise,
  };
}

function conditional(
  at: Span,
  _if: Token,
  test: Expression,
  _then: Token,
  then: Expression,
  otherwise: Expression,
): Expression {
  return { kind: 'conditional', ...at, test, then, otherwise };
}

export function commonActions(operators: OperatorRules): Actions {
  return {
    nonemptyListOf: (_, first: unknown, _commas: Token[], rest: unknown[]) => [first, ...rest],
    emptyListOf: () => [],
    parenthesised: second,

    expression: (_, first: Term, rest: Continuation[]) => shapeExpression(operators, first, rest),
    continuation_operator: (_, operator: Token, term: Term): Continuation => ({ operator, term }),
    continuation_membership: (_, operator: Token, pattern: Pattern): Continuation => ({ operator, pattern }),
    continuation_cast: (_, operator: Token, type: TypeNode): Continuation => ({ operator, type }),
    castType_constraints: constrainedInteger,
    term: (_, prefixes: Token[], operand: Expression): Term => ({ prefixes, operand }),
    operand_suffixed: (_, base: Expression, suffixes: Suffix[]) => applySuffixes(base, suffixes),
    conditional,
    alternative_else: second,
    alternative_elsif: conditional,
    literal,
    group: (at, _open: Token, items: Expression[]): Expression =>
      items.length === 1 ? { ...items[0], ...at } : { kind: 'tuple', ...at, items },
    discard: (at): Expression => ({ kind: 'discard', ...at }),
    arguments: second,
    suffix_field:
      (at, _dot: Token, name: Token): Suffix =>
      (base) => ({ kind: 'field', ...spanning(base, at), base, name: name.text }),

    slice_single: (at, index: Expression): Slice => ({ kind: 'single', ...at, index }),
    slice_range: (at, high: Expression, _: Token, low: Expression): Slice => ({
      kind: 'range',
      ...at,
      high,
      low,
    }),
    slice_length: (at, low: Expression, _: Token, length: Expression): Slice => ({
      kind: 'length',
      ...at,
      low,
      length,
    }),
    slice_scaled: (at, index: Expression, _: Token, length: Expression): Slice => ({
      kind: 'scaled',
      ...at,
      index,
      length,
    }),

    patternSet_any: (at, _open: Token, options: Pattern[]): Pattern => ({ kind: 'oneOf', ...at, options }),
    patternSet_none: (at, _not: Token, pattern: Pattern): Pattern => ({ kind: 'not', ...at, pattern }),
    pattern_between: (at, low: Expression, _: Token, high: Expression): Pattern => ({
      kind: 'between',
      ...at,
      low,
      high,
    }),
    pattern_each: (at, _open: Token, first: Pattern, _: Token, rest: Pattern[]): Pattern => ({
      kind: 'each',
      ...at,
      items: [first, ...rest],
    }),
    pattern_equal: (at, value: Expression): Pattern => ({ kind: 'equal', ...at, value }),
    pattern_any: (at): Pattern => ({ kind: 'any', ...at }),

    type_integer: (at): TypeNode => ({ kind: 'integer', ...at }),
    type_constrained: (at, _: Token, constraints: Constraint[]) => constrainedInteger(at, constraints),
    constraints: second,
    constraint_range: (_, low: Expression, _to: Token, high: Expression): Constraint => ({ low, high }),
    constraint_exact: (_, low: Expression): Constraint => ({ low }),
    type_bits: (at, _: Token, width: Expression): TypeNode => ({ kind: 'bits', ...at, width }),
    type_bit: (at): TypeNode => ({ kind: 'bits', ...at, width: integerNode(at, 1) }),
    type_boolean: (at): TypeNode => ({ kind: 'boolean', ...at }),
    type_real: (at): TypeNode => ({ kind: 'real', ...at }),
    type_string: (at): TypeNode => ({ kind: 'string', ...at }),
    type_tuple: (at, _open: Token, items: TypeNode[]): TypeNode =>
      items.length === 1 ? items[0] : { kind: 'tuple', ...at, items },
    type_named: (at, name: Token): TypeNode => ({ kind: 'named', ...at, name: name.text }),
    labels: (at, _open: Token, names: Token[]): TypeNode => ({
      kind: 'enumeration',
      ...at,
      labels: names.map((name) => name.text),
    }),

    simpleStatement_return: (at, _: Token, [value]: Optional<Expression>): Statement => ({
      kind: 'return',
      ...at,
      value,
    }),
    simpleStatement_assert: (at, _: Token, test: Expression): Statement => ({ kind: 'assert', ...at, test }),
    simpleStatement_throw: (at, _: Token, value: Expression): Statement => ({ kind: 'throw', ...at, value }),
  };
}
