/** Gives a flat run of terms and operators its tree. */
import type { BinaryOperator, Expression, Pattern, TypeNode, UnaryOperator } from '../ast.js';
import type { Token } from '../lexer.js';
import type { Span } from '../source.js';
import { Malformed, spanning } from './actions.js';

export interface Term {
  readonly prefixes: Token[];
  readonly operand: Expression;
}

export type Continuation =
  | { readonly operator: Token; readonly term: Term }
  | { readonly operator: Token; readonly pattern: Pattern }
  | { readonly operator: Token; readonly type: TypeNode };

export interface OperatorRules {
  /** From the loosest to the tightest. `IN` and `as` take no right operand, and map to null. */
  readonly levels: readonly Readonly<Record<string, BinaryOperator | null>>[];
  /** The loosest operator that each prefix takes in its operand, if any. */
  readonly prefixReach: Readonly<Record<string, string | undefined>>;
  /** Whether `right` may follow `left`, at the same level, with no parentheses. */
  mayChain(left: string, right: string): boolean;
}

const PREFIXES: Record<string, UnaryOperator> = { '-': 'neg', '!': 'not', NOT: 'bitNot' };

export function shapeExpression(rules: OperatorRules, first: Term, rest: Continuation[]): Expression {
  if (rest.length === 0 && first.prefixes.length === 0) return first.operand;
  const levelOf = (spelling: string): number => rules.levels.findIndex((level) => spelling in level);
  let next = 0;

  function prefixed({ prefixes, operand }: Term): Expression {
    const reach = rules.prefixReach[prefixes.at(-1)?.text ?? ''];
    const reaches = reach !== undefined && rest[next]?.operator.text === reach;
    return prefixes.reduceRight<Expression>(
      (inner, prefix) => ({
        kind: 'unary',
        ...spanning(prefix, inner),
        operator: PREFIXES[prefix.text],
        operand: inner,
      }),
      reaches ? climb(operand, levelOf(reach)) : operand,
    );
  }

  function climb(start: Expression, loosest: number): Expression {
    let left = start;
    let previous: string | undefined;
    while (next < rest.length && levelOf(rest[next].operator.text) >= loosest) {
      const step = rest[next++];
      const spelling = step.operator.text;
      const level = levelOf(spelling);
      if ('pattern' in step) {
        left = { kind: 'matches', ...spanning(left, step.pattern), value: left, pattern: step.pattern };
      } else if ('type' in step) {
        left = { kind: 'cast', ...spanning(left, step.type), value: left, type: step.type };
      } else {
        if (previous !== undefined && levelOf(previous) === level && !rules.mayChain(previous, spelling)) {
          throw needsParentheses(step.operator, previous, spelling);
        }
        const right = climb(prefixed(step.term), level + 1);
        left = binary(rules.levels[level][spelling] as BinaryOperator, spelling, left, right);
      }
      previous = 'term' in step ? spelling : undefined;
    }
    return left;
  }

  return climb(prefixed(first), 0);
}

function binary(operator: BinaryOperator, spelling: string, left: Expression, right: Expression): Expression {
  const at = spanning(left, right);
  if ((operator === 'eq' || operator === 'ne') && (right.kind === 'mask' || left.kind === 'mask')) {
    const [value, mask] = right.kind === 'mask' ? [left, right] : [right, left];
    const equal: Pattern = { kind: 'equal', ...spanning(mask, mask), value: mask };
    const pattern: Pattern =
      operator === 'eq' ? equal : { kind: 'not', ...spanning(mask, mask), pattern: equal };
    return { kind: 'matches', ...at, value, pattern };
  }
  return { kind: 'binary', ...at, operator, spelling, left, right };
}

function needsParentheses(at: Span, left: string, right: string): Malformed {
  return new Malformed(
    at,
    `'${right}' cannot follow '${left}' without parentheses`,
    `write (a ${left} b) ${right} c, or a ${left} (b ${right} c)`,
  );
}
