import type { Bitfield, Call, Expression, Pattern, Slice, TypedName, TypeNode } from '../ast.js';
import type { Token } from '../lexer.js';
import {
  integerNode,
  nameNode,
  second,
  spanning,
  type Actions,
  type Optional,
  type Suffix,
} from './actions.js';
import { commonActions, fieldsSuffix } from './common.js';
import type { OperatorRules } from './precedence.js';

const ASSOCIATIVE = new Set(['+', '*', '&&', '||', '<=>', 'AND', 'OR', 'XOR', '::', '++']);

const operators: OperatorRules = {
  levels: [
    { '||': 'or', '&&': 'and', '==>': 'implies', '<=>': 'iff', as: null },
    { '==': 'eq', '!=': 'ne' },
    { '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' },
    { IN: null },
    { '+': 'add', '-': 'sub', OR: 'bitOr', XOR: 'bitXor', AND: 'bitAnd', '::': 'concat', '++': 'append' },
    {
      '*': 'mul',
      '/': 'realDiv',
      DIV: 'exactDiv',
      DIVRM: 'positiveDiv',
      MOD: 'positiveMod',
      '<<': 'shl',
      '>>': 'shr',
    },
    { '^': 'pow' },
  ],
  prefixReach: { '!': 'IN' },
  mayChain: (left, right) => left === right && ASSOCIATIVE.has(left),
};

type Parameters = Pick<Call, 'params' | 'elided'>;
type FieldValue = { name: string; value: Expression };

export const asl1Expressions: Actions = {
  ...commonActions(operators),

  primary_name: (_, name: Token) => nameNode(name),
  primary_arbitrary: (at, _: Token, _colon: Token, type: TypeNode): Expression => ({
    kind: 'arbitrary',
    ...at,
    type,
  }),
  call_plain: (at, name: Token, args: Expression[]): Call => ({
    kind: 'call',
    ...at,
    name: name.text,
    params: [],
    args,
  }),
  call_parameterised: (
    at,
    name: Token,
    parameters: Parameters,
    [args = []]: Optional<Expression[]>,
  ): Call => ({
    kind: 'call',
    ...at,
    name: name.text,
    ...parameters,
    args,
  }),
  parameters_given: (_, _open: Token, params: Expression[]): Parameters => ({ params }),
  parameters_elided: (_, _open: Token, _comma: unknown, params: Expression[]): Parameters => ({
    params,
    elided: true,
  }),
  record_fields: (at, name: Token, _open: Token, fields: FieldValue[]): Expression => ({
    kind: 'record',
    ...at,
    type: name.text,
    fields,
  }),
  record_empty: (at, name: Token): Expression => ({ kind: 'record', ...at, type: name.text, fields: [] }),
  fieldValue: (_, name: Token, _is: Token, value: Expression): FieldValue => ({ name: name.text, value }),

  suffix_slice:
    (at, slices: Slice[]): Suffix =>
    (base) => ({ kind: 'slice', ...spanning(base, at), base, slices }),
  suffix_index:
    (at, _open: Token, index: Expression): Suffix =>
    (base) => ({ kind: 'index', ...spanning(base, at), base, index }),
  suffix_fields: fieldsSuffix,
  slices: second,
  slice_lowest: (at, _: Token, length: Expression): Slice => ({
    kind: 'length',
    ...at,
    low: integerNode(at, 0),
    length,
  }),

  pattern_atMost: (at, _: Token, high: Expression): Pattern => ({ kind: 'between', ...at, high }),
  pattern_atLeast: (at, _: Token, low: Expression): Pattern => ({ kind: 'between', ...at, low }),

  type_bitfields: (at, _: Token, width: Expression, fields: Bitfield[]): TypeNode => ({
    kind: 'bits',
    ...at,
    width,
    fields,
  }),
  type_array: (
    at,
    _: Token,
    _open: Token,
    length: Expression,
    _close: Token,
    _again: Token,
    _of: Token,
    element: TypeNode,
  ): TypeNode => ({ kind: 'array', ...at, length, element }),
  bitfields: second,
  bitfield: (
    at,
    slices: Slice[],
    name: Token,
    [nested]: Optional<Bitfield[]>,
    [type]: Optional<TypeNode>,
  ): Bitfield => ({
    ...at,
    name: name.text,
    slices,
    nested,
    type,
  }),
  annotation: second,
  typedName: (at, name: Token, type: TypeNode): TypedName => ({ ...at, name: name.text, type }),
};
