import type { Call, Expression, Pattern, Slice, TypeNode } from '../ast.js';
import type { Token } from '../lexer.js';
import type { Span } from '../source.js';
import { integerNode, spanning, type Actions, type Optional, type Suffix } from './actions.js';
import { commonActions, fieldsSuffix, literal } from './common.js';
import type { OperatorRules } from './precedence.js';

const operators: OperatorRules = {
  levels: [
    { IFF: 'iff', IMPLIES: 'implies', as: null },
    { '||': 'or' },
    { '&&': 'and' },
    { '==': 'eq', '!=': 'ne' },
    { '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' },
    { IN: null },
    { OR: 'bitOr', EOR: 'bitXor', XOR: 'bitXor' },
    { AND: 'bitAnd' },
    { '+': 'add', '-': 'sub', '++': 'append' },
    {
      '*': 'mul',
      '/': 'realDiv',
      '<<': 'signedShl',
      '>>': 'signedShr',
      DIV: 'floorDiv',
      DIVRM: 'floorDiv',
      MOD: 'floorMod',
      QUOT: 'quot',
      REM: 'rem',
    },
    { '^': 'pow' },
    { ':': 'concat' },
  ],
  prefixReach: { '!': 'IN', '-': '^' },
  mayChain: (left) => left !== '^',
};

export interface IndexRange {
  readonly length: Expression;
  readonly low?: Expression;
}

export function call(at: Span, name: Token, args: Expression[]): Call {
  return { kind: 'call', ...at, name: name.text, params: [], args, widthLast: true };
}

function name(at: Span, token: Token): Expression {
  return { kind: 'name', ...at, name: token.text, orGetter: true };
}

function joinedOperator(at: Span, first: Token, last: Token): Token {
  return { ...at, terminal: first.text + last.text, text: first.text + last.text };
}

function tokenPattern(at: Span, token: Token): Pattern {
  return { kind: 'equal', ...at, value: literal(at, token) };
}

/** ASL1 spells these choices as calls, so one platform answers both dialects. */
function implementationDefined(at: Span, type: TypeNode, _: Token, [text]: Optional<Token>): Expression {
  const args: Expression[] = [{ kind: 'string', ...at, value: text?.text ?? '' }];
  if (type.kind === 'bits') return { kind: 'call', ...at, name: 'ImpDefBits', params: [type.width], args };
  if (type.kind === 'boolean') return { kind: 'call', ...at, name: 'ImpDefBool', params: [], args };
  if (type.kind === 'integer') return { kind: 'call', ...at, name: 'ImpDefInt', params: [], args };
  return {
    kind: 'call',
    ...at,
    name: `ImpDef${type.kind === 'named' ? type.name : 'Value'}`,
    params: [],
    args,
  };
}

const common = commonActions(operators);

export const asl0Expressions: Actions = {
  ...common,
  infix_shift: joinedOperator,
  infix_atLeast: joinedOperator,
  primary_unknown: (at, type: TypeNode): Expression => ({ kind: 'arbitrary', ...at, type }),
  primary_implementationDefined: implementationDefined,
  primary_call: call,
  primary_name: name,
  suffix_subscript:
    (at, _open: Token, args: Expression[]): Suffix =>
    (base) => ({ kind: 'subscript', ...spanning(base, at), base, args }),
  suffix_slice:
    (at, _open: Token, slices: Slice[]): Suffix =>
    (base) => ({ kind: 'slice', ...spanning(base, at), base, slices }),
  suffix_fields: fieldsSuffix,
  suffix_bracketedFields: fieldsSuffix,
  bound: common.expression,
  boundContinuation: common.continuation_operator,

  membership_mask: tokenPattern,
  membership_bits: tokenPattern,
  armPattern_between: common.pattern_between,
  armPattern_equal: common.pattern_equal,
  armPattern_any: common.pattern_any,
  armPattern_each: (at, _open: Token, items: Pattern[]): Pattern =>
    items.length === 1 ? items[0] : { kind: 'each', ...at, items },
  armValue_name: name,
  armValue_negative: (at, _minus: Token, digits: Token): Expression => ({
    kind: 'unary',
    ...at,
    operator: 'neg',
    operand: literal(at, digits),
  }),

  type_named: (at, { text }: Token): TypeNode =>
    text === 'signal'
      ? { kind: 'bits', ...at, width: integerNode(at, 1) }
      : { kind: 'named', ...at, name: text },
  type_typeOf: (at, _: Token, value: Expression): TypeNode => ({ kind: 'typeOf', ...at, value }),
  type_array: (at, _: Token, range: IndexRange, _of: Token, element: TypeNode): TypeNode => ({
    kind: 'array',
    ...at,
    ...range,
    element,
  }),
  indexRange_length: (_, _open: Token, length: Expression): IndexRange => ({ length }),
  indexRange_bounds: (at, _open: Token, low: Expression, _: Token, high: Expression): IndexRange => {
    const span: Expression = {
      kind: 'binary',
      ...at,
      operator: 'sub',
      spelling: '-',
      left: high,
      right: low,
    };
    return {
      low,
      length: {
        kind: 'binary',
        ...at,
        operator: 'add',
        spelling: '+',
        left: span,
        right: integerNode(at, 1),
      },
    };
  },
};
