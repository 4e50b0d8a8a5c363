/** Makers of the nodes that many rules need. Each kind is made in one shape, which keeps the walker fast. */
import type { Site } from '../parser/source.js';
import type { BinaryOperation, UnaryOperation } from '../runtime/operations.js';
import type { Statement } from './tree-statements.js';
import type { Expression, ExpressionOf, Range, Type, Variable } from './tree.js';
import { INTEGER, isAggregate } from './types.js';

export function literal(at: Site, type: Type, value: ExpressionOf<'literal'>['value']): Expression {
  return { kind: 'literal', source: at.source, start: at.start, end: at.end, type, value };
}

export function integer(at: Site, value: number | bigint): Expression {
  return literal(at, INTEGER, value);
}

export function local(
  { source, start, end }: Site,
  variable: Variable,
  type = variable.type,
  lapsed = false,
): ExpressionOf<'local'> {
  return { kind: 'local', source, start, end, type, variable, lapsed };
}

export function bind(variable: Variable, value: Expression): Expression {
  const { source, start, end, type } = value;
  return { kind: 'bind', source, start, end, type, variable, value };
}

export function unary(at: Site, type: Type, operation: UnaryOperation, operand: Expression): Expression {
  return { kind: 'unary', source: at.source, start: at.start, end: at.end, type, operation, operand };
}

export function binary(
  { source, start, end }: Site,
  type: Type,
  operation: BinaryOperation,
  left: Expression,
  right: Expression,
): Expression {
  return { kind: 'binary', source, start, end, type, operation, left, right };
}

export function slice(
  { source, start, end }: Site,
  type: Type,
  base: Expression,
  ranges: readonly Range[],
  names?: readonly string[],
): ExpressionOf<'slice'> {
  return { kind: 'slice', source, start, end, type, base, ranges, names };
}

export function field(at: Site, type: Type, base: Expression, index: number): ExpressionOf<'field'> {
  return { kind: 'field', source: at.source, start: at.start, end: at.end, type, base, index };
}

export function check(at: Site, type: Type, value: Expression, written = false): Expression {
  return { kind: 'check', source: at.source, start: at.start, end: at.end, type, value, written };
}

export function initial(at: Site, type: Type, arbitrary: boolean): Expression {
  return { kind: 'initial', source: at.source, start: at.start, end: at.end, type, arbitrary };
}

export function declare({ source, start, end }: Site, variable: Variable, value: Expression): Statement {
  return { kind: 'declare', source, start, end, variable, value };
}

export function sequence({ source, start, end }: Site, steps: readonly Statement[]): Statement {
  return steps.length === 1 ? steps[0] : { kind: 'sequence', source, start, end, steps };
}

/** Who else can see the record or array that an expression yields. */
export function holderOf(expression: Expression): 'local' | 'caller' | 'global' | undefined {
  switch (expression.kind) {
    case 'local': {
      const { storage } = expression.variable;
      return storage === 'temporary' ? undefined : storage === 'argument' ? 'caller' : 'local';
    }
    case 'global':
      return 'global';
    case 'field':
    case 'caughtField':
    case 'element':
      return holderOf(expression.base);
    case 'check':
    case 'bind':
      return holderOf(expression.value);
    default:
      return undefined;
  }
}

/** Yields a value that the receiver may keep and change. */
export function owned(value: Expression): Expression {
  const { source, start, end, type } = value;
  return isAggregate(type) && holderOf(value) ? { kind: 'copy', source, start, end, type, value } : value;
}
