/** TypingRule.ApplyUnopType and ApplyBinopTypes. Typing takes more pairs of operands than the Reference does. */
import type { Expression, ExpressionOf } from '../../tree.js';
import type { Rules } from '../context.js';
import { LEAST_RIGHT, SPELLINGS, type Operator } from '../symbolic/arithmetic.js';
import { describeDomain } from '../symbolic/describe.js';
import { combineDomains } from '../symbolic/domain-arithmetic.js';
import { exactly, VAGUE, type Domain } from '../symbolic/domain.js';
import { validRight } from '../symbolic/integer-set.js';
import { arithmetic, constant } from '../symbolic/term.js';
import { expectSameWidth } from '../types/expectation.js';
import {
  bitsOf,
  BOOLEAN,
  describe,
  INTEGER,
  integerIn,
  isSingular,
  REAL,
  STRING,
  UNKNOWN,
  widthOf,
  type StaticType,
} from '../types/static-type.js';
import { withoutComments } from '../../../parser/dialect.js';
import { OPERATORS } from './evaluable.js';

type Binary = ExpressionOf<'binary'>;

export function checkUnary(rules: Rules, { operation, operand }: ExpressionOf<'unary'>): StaticType {
  if (operation === 'bits.width') return integerIn(exactly(widthOf(rules.typeOf(operand))));
  const type = rules.expression(operand);
  if (operation === 'bits.not') return type;
  if (operation === 'array.length') return integerIn(VAGUE);
  if (operation !== 'integer.neg') return operation === 'boolean.not' ? BOOLEAN : REAL;
  if (type.kind !== 'integer') return UNKNOWN;
  return type.domain ? integerIn(combineDomains('sub', exactly(constant(0n)), type.domain)) : INTEGER;
}

/** Whether it is an integer that typing took as a real. */
export function isPromoted(node: Expression): boolean {
  return node.kind === 'unary' && node.operation === 'integer.toReal';
}

export function checkBinary(rules: Rules, node: Binary): StaticType {
  const [left, right] = [rules.expression(node.left), rules.expression(node.right)];
  const operator = OPERATORS[node.operation];
  if (operator) return integerResult(rules, node, operator, left, right);
  const advice = objection(node, left, right);
  if (advice !== undefined) {
    const [a, b] = [node.left, node.right].map((each) =>
      isPromoted(each) ? 'integer' : describe(rules.typeOf(each)),
    );
    rules.report('ApplyBinopTypes', node, `'${spellingOf(node)}' does not apply to ${a} and ${b}`, advice);
  }
  const [a, b] = [widthOf(left), widthOf(right)];
  if (node.operation === 'bits.concat') return bitsOf(arithmetic('add', a, b));
  const fits = !node.operation.startsWith('bits.') || expectSameWidth(rules, node, left, right);
  if (node.type.kind === 'bits') return bitsOf(fits ? (a ?? b) : undefined);
  return (
    { boolean: BOOLEAN, real: REAL, string: STRING, integer: INTEGER }[node.type.kind as string] ?? UNKNOWN
  );
}

function spellingOf({ source, left, right }: Binary): string {
  return withoutComments(source.text.slice(left.end, right.start)).trim();
}

/** What to do instead, where the Reference has no such operation. */
function objection(node: Binary, left: StaticType, right: StaticType): string | undefined {
  const { operation } = node;
  const promoted = [node.left, node.right].filter(isPromoted).length;
  if (promoted === 2) return 'divide integers with DIV or DIVRM, or convert them with Real()';
  if (promoted === 1 && operation !== 'real.mul') return 'convert the integer with Real()';
  if (operation === 'bits.mul') return 'convert them with UInt() or SInt()';
  if (operation.startsWith('integer,bits.')) return 'the bitvector must come first';
  if (!operation.startsWith('any.')) return undefined;
  if (!isSingular(left) || !isSingular(right)) return 'take their parts one by one';
  return operation === 'any.append' && spellingOf(node) === '::' ? "join strings with '++'" : undefined;
}

function integerResult(
  rules: Rules,
  node: Binary,
  operator: Operator,
  left: StaticType,
  right: StaticType,
): StaticType {
  if (left.kind !== 'integer' || right.kind !== 'integer') return UNKNOWN;
  if (!left.domain || !right.domain || rules.isLenient) return INTEGER;
  const domain = combineDomains(operator, left.domain, right.domain);
  const failure = certainFailure(operator, left.domain, right.domain, domain);
  if (!failure) return integerIn(domain);
  rules.report('AnnotateConstraintBinop', node, `'${SPELLINGS[operator]}' always fails here: ${failure}`);
  return UNKNOWN;
}

const isEmpty = ({ constraints }: Domain): boolean =>
  constraints?.known.length === 0 && constraints.symbolic.length === 0;

function certainFailure(operator: Operator, left: Domain, right: Domain, result: Domain): string | undefined {
  const { constraints } = right;
  if (LEAST_RIGHT[operator] === undefined || !constraints || isEmpty(left) || isEmpty(right))
    return undefined;
  if (isEmpty({ constraints: { ...constraints, known: validRight(operator, constraints.known) } }))
    return `its right operand is in ${describeDomain(right)}, and must be at least ${LEAST_RIGHT[operator]}`;
  if (operator !== 'exactDiv' || !isEmpty(result)) return undefined;
  return `no value in ${describeDomain(left)} is a multiple of one in ${describeDomain(right)}`;
}
