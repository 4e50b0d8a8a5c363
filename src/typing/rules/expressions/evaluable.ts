/** Symbolically evaluable expressions, which are all that a type may depend on, and their terms. */
import { textOf } from '../../../parser/source.js';
import { format } from '../../../runtime/value.js';
import type { Expression, ExpressionOf } from '../../tree.js';
import type { Binding, Rules } from '../context.js';
import type { Operator } from '../symbolic/arithmetic.js';
import { boundsOf } from '../symbolic/domain.js';
import type { IntegerSet } from '../symbolic/integer-set.js';
import { applied, arithmetic, constant, termOfAtom, type MaybeTerm } from '../symbolic/term.js';
import { widthOf, type StaticType } from '../types/static-type.js';

export const OPERATORS: Partial<Record<string, Operator>> = {
  'integer.add': 'add',
  'integer.sub': 'sub',
  'integer.mul': 'mul',
  'integer.pow': 'pow',
  'integer.shl': 'shl',
  'integer.shr': 'shr',
  'integer.exactDiv': 'exactDiv',
  'integer.positiveDiv': 'floorDiv',
  'integer.positiveMod': 'mod',
};

const COMPARISONS: Partial<Record<string, string>> = {
  eq: '==',
  ne: '!=',
  lt: '<',
  le: '<=',
  gt: '>',
  ge: '>=',
};

/** TypingRule.SymbolicConstrainedInteger. `what` is the place that it stands in, such as 'a width'. */
export function symbolicInteger(rules: Rules, node: Expression, what: string): MaybeTerm {
  const [type, { places }] = rules.measure(() =>
    rules.require('evaluable', what, node, () => rules.expression(node)),
  );
  if (places.acts || places.varies) return undefined;
  return checkConstrained(rules, node, type, what) ? termOf(rules, node) : undefined;
}

/** TypingRule.CheckConstrainedInteger. */
function checkConstrained(rules: Rules, node: Expression, type: StaticType, what: string): boolean {
  if (type.kind !== 'integer' || type.domain || rules.isLenient) return true;
  const advice = "declare the values that it can have, or assert them, as in 'n as integer{1..64}'";
  rules.report(
    'CheckConstrainedInteger',
    node,
    `${what} must be a constrained integer, and this is any integer`,
    advice,
  );
  return false;
}

function boundsOfType(type: StaticType): IntegerSet | undefined {
  return type.kind === 'integer' && type.domain ? boundsOf(type.domain) : undefined;
}

/** A variable that stands for itself in terms, unless its `value` is known. */
export function bindingOf(rules: Rules, name: string, type: StaticType, value?: MaybeTerm): Binding {
  const { definitions } = rules;
  let term = value;
  return {
    type,
    term: () => (term ??= termOfAtom({ key: definitions.freshKey(), name, bounds: boundsOfType(type) })),
  };
}

export function localBinding(rules: Rules, { variable }: ExpressionOf<'local'>): Binding {
  let binding = rules.bindings.get(variable);
  // An encoding's field is declared by no statement.
  if (!binding) {
    binding = bindingOf(
      rules,
      variable.name,
      rules.quietly(() => rules.type(variable.type)),
    );
    rules.bindings.set(variable, binding);
  }
  return binding;
}

/** TypingRule.AddImmutableExpression: a `let` is replaced by its value only where that is plain arithmetic. */
export function isArithmetic(node: Expression): boolean {
  switch (node.kind) {
    case 'literal':
    case 'local':
    case 'global':
      return node.type.kind === 'integer';
    case 'check':
      return isArithmetic(node.value);
    case 'unary':
      return isArithmetic(node.operand);
    case 'binary':
      return isArithmetic(node.left) && isArithmetic(node.right);
    default:
      return node.kind === 'conditional' && isArithmetic(node.then) && isArithmetic(node.otherwise);
  }
}

export function termOf(rules: Rules, node: Expression): MaybeTerm {
  const operation = (name: string, ...operands: Expression[]): MaybeTerm =>
    applied(
      name,
      operands.map((operand) => termOf(rules, operand)),
      boundsOfType(rules.typeOf(node)),
    );
  const leaf = (key: string): MaybeTerm => termOfAtom({ key, name: textOf(node) });
  switch (node.kind) {
    case 'literal':
      return typeof node.value === 'string' ? leaf(JSON.stringify(node.value)) : constant(BigInt(node.value));
    case 'bits':
      return leaf(`'${node.width}'${format(node.value)}`);
    case 'local':
      return localBinding(rules, node).term();
    case 'global':
      return rules.definitions.global(node.global).term();
    case 'check':
    case 'copy':
    case 'bind':
      return termOf(rules, node.value);
    case 'unary':
      if (node.operation === 'bits.width') return widthOf(rules.typeOf(node.operand));
      if (node.operation === 'integer.neg')
        return arithmetic('sub', constant(0n), termOf(rules, node.operand));
      return operation(node.operation, node.operand);
    case 'binary': {
      const operator = OPERATORS[node.operation];
      if (operator) return arithmetic(operator, termOf(rules, node.left), termOf(rules, node.right));
      return operation(COMPARISONS[node.operation.split('.')[1]] ?? node.operation, node.left, node.right);
    }
    case 'logical':
      return operation(node.operator, node.left, node.right);
    case 'conditional':
      return applied(
        'if',
        [node.test, node.then, node.otherwise].map((part) => termOf(rules, part)),
      );
    case 'call':
      // The brackets keep a function from passing for an operator of its name.
      return operation(`${node.callee.name}()`, ...node.params.slice(0, node.given), ...node.args);
    case 'slice':
      return operation(
        `slice_${node.ranges.map(({ form }) => form)}`,
        node.base,
        ...node.ranges.flatMap(({ first, second }) => [first, second]),
      );
    case 'field':
      return operation(`field${node.index}`, node.base);
    case 'element':
      return operation('element', node.base, node.index);
    default:
      return undefined;
  }
}
