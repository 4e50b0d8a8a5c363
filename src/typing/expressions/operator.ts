/** Which operation an operator means, by the kinds of its operands. */
import type * as syntax from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import { BINARY_OPERATIONS, type BinaryOperation, type UnaryOperation } from '../../runtime/operations.js';
import type { Context } from '../context.js';
import { binary, unary } from '../nodes.js';
import type { Expression, Type } from '../tree.js';
import { accepts, bitsType, BOOLEAN, describeType, INTEGER, REAL, STRING } from '../types.js';
import { arithmetic, constantInteger, isStable, widthOf } from '../widths.js';
import { withAlikeWidths, withSummedWidths } from './siblings.js';

type NodeOf<Kind> = Extract<syntax.Expression, { kind: Kind }>;

const UNARY: Record<syntax.UnaryOperator, Partial<Record<Type['kind'], UnaryOperation>>> = {
  neg: { integer: 'integer.neg', real: 'real.neg' },
  not: { boolean: 'boolean.not' },
  bitNot: { bits: 'bits.not' },
};

const UNARY_SPELLINGS = { neg: '-', not: '!', bitNot: 'NOT' };

export function typeUnary(context: Context, node: NodeOf<'unary'>): Expression {
  const { inference } = context;
  const given = context.expression(node.operand);
  const operation = UNARY[node.operator][given.type.kind];
  if (!operation)
    throw context.typeError(
      node,
      `'${UNARY_SPELLINGS[node.operator]}' does not apply to ${describeType(given.type)}`,
    );
  const apply = (operand: Expression): Expression => {
    const { type } = operand;
    const result = type.kind === 'bits' ? { ...type, width: widthOf(context, operand) } : type;
    return unary(context.site(node), type.kind === 'integer' ? INTEGER : result, operation, operand);
  };
  if (!inference.isFlexible(given)) return apply(given);
  return inference.offer((wanted) => {
    const operand = inference.fit(given, wanted);
    return { built: apply(operand), open: inference.isOpen(operand) };
  });
}

/** Maps a name that was put together to the table's own string, which V8 can compare by address. */
const OPERATIONS = new Map(Object.keys(BINARY_OPERATIONS).map((name) => [name, name as BinaryOperation]));

const COMPARISONS = new Set<syntax.BinaryOperator>(['eq', 'ne', 'lt', 'le', 'gt', 'ge']);

/** The operation that takes operands of these types as they are. */
export function findOperation(
  operator: syntax.BinaryOperator,
  left: Type,
  right: Type,
): BinaryOperation | undefined {
  if (operator === 'append' || (operator === 'concat' && (left.kind === 'string' || right.kind === 'string')))
    return 'any.append';
  if (left.kind !== right.kind && !accepts(left, right) && !accepts(right, left))
    return OPERATIONS.get(`${left.kind},${right.kind}.${operator}`);
  if (!accepts(left, right) && !accepts(right, left)) return undefined;
  return OPERATIONS.get(`${left.kind}.${operator}`) ?? OPERATIONS.get(`any.${operator}`);
}

/** An integer beside a real, or divided with `/`, is taken as a real. */
export function promoted(operand: Expression): Expression {
  return operand.type.kind === 'integer' ? unary(operand, REAL, 'integer.toReal', operand) : operand;
}

function apply(
  context: Context,
  at: Span,
  operator: syntax.BinaryOperator,
  a: Expression,
  b: Expression,
): Expression | undefined {
  const operation = findOperation(operator, a.type, b.type);
  if (operation)
    return binary(context.site(at), resultType(context, operator, operation, a, b), operation, a, b);
  const mixes =
    operator !== 'eq' && operator !== 'ne' && (a.type.kind === 'integer' || b.type.kind === 'integer');
  return mixes ? apply(context, at, operator, promoted(a), promoted(b)) : undefined;
}

function resultType(
  context: Context,
  operator: syntax.BinaryOperator,
  operation: BinaryOperation,
  left: Expression,
  right: Expression,
): Type {
  if (COMPARISONS.has(operator) || operator === 'iff') return BOOLEAN;
  if (operation === 'any.append') return STRING;
  if (left.type.kind === 'real') return REAL;
  if (left.type.kind !== 'bits' && right.type.kind !== 'bits') return INTEGER;
  const [a, b] = [widthOf(context, left), widthOf(context, right)];
  if (operator === 'concat') return bitsType(a && b && arithmetic('add', a, b));
  return bitsType(a && (!b || isStable(context, a)) ? a : b);
}

export function typeBinary(context: Context, node: NodeOf<'binary'>): Expression {
  const { operator } = node;
  if (operator === 'and' || operator === 'or' || operator === 'implies') {
    const [left, right] = [context.expression(node.left, BOOLEAN), context.lazily(node.right, BOOLEAN)];
    const { start, end } = node;
    return { kind: 'logical', source: context.source, start, end, type: BOOLEAN, operator, left, right };
  }
  const join = (a: Expression, b: Expression): Expression => {
    const applied = apply(context, node, operator, a, b);
    if (applied) return applied;
    throw context.typeError(
      node,
      `'${node.spelling}' does not apply to ${describeType(a.type)} and ${describeType(b.type)}`,
    );
  };
  const left = context.expression(node.left);
  const given = context.expression(node.right);
  const right = operator === 'eq' || operator === 'ne' ? comparable(context, left, given) : given;
  return (operator === 'concat' ? withSummedWidths : withAlikeWidths)(context, left, right, join);
}

/** Early ASL0 compares a bit with 0 or 1, as in `fraction<51> == 0`. */
function comparable(context: Context, { type }: Expression, right: Expression): Expression {
  const isBit = type.kind === 'bits' && type.width !== undefined && constantInteger(type.width) === 1;
  const isDigit = right.kind === 'literal' && (right.value === 0 || right.value === 1);
  if (!isBit || !isDigit || context.source.dialect !== 'asl0') return right;
  return context.expression({
    kind: 'bits',
    start: right.start,
    end: right.end,
    digits: String(right.value),
  });
}

/** Of bitvectors, the first most significant. */
export function concatenation(context: Context, at: Span, parts: readonly Expression[]): Expression {
  return parts.reduce((left, right) => apply(context, at, 'concat', left, right)!);
}
