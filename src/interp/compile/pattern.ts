import type { Expression, Pattern } from '../../parser/ast.js';
import { and, fromDigits, sameWidth, type Bits } from '../../runtime/bits.js';
import type { Value } from '../../runtime/value.js';
import type { Code, Frame } from '../code.js';
import { BITS, describeType, type Type } from '../types.js';
import type { Context } from './context.js';
import { compileExpression } from './expression.js';
import { findOperation } from './operator-table.js';

export type Matcher = (value: Value, frame: Frame) => boolean;

/** The expressions in the pattern are added to `operands`. */
export function compilePattern(
  context: Context,
  pattern: Pattern,
  type: Type,
  operands: Code[] = [],
): Matcher {
  switch (pattern.kind) {
    case 'any':
      return () => true;
    case 'equal':
      return pattern.value.kind === 'mask' || pattern.value.kind === 'bits'
        ? maskMatcher(context, pattern.value, pattern.value.digits, type)
        : comparison(context, 'eq', pattern.value, type, operands);
    case 'between': {
      const above = pattern.low && comparison(context, 'ge', pattern.low, type, operands);
      const below = pattern.high && comparison(context, 'le', pattern.high, type, operands);
      return (value, frame) => (!above || above(value, frame)) && (!below || below(value, frame));
    }
    case 'oneOf': {
      const first = operands.length;
      const options = pattern.options.map((option) => compilePattern(context, option, type, operands));
      if (options.length === 1) return options[0];
      const values = operands.slice(first).map(({ constant }) => constant);
      const isPlain = (value: Value | undefined): boolean =>
        typeof value === 'number' || typeof value === 'string';
      if (
        type.kind !== 'real' &&
        type.kind !== 'bits' &&
        pattern.options.every(({ kind }) => kind === 'equal') &&
        values.every(isPlain)
      ) {
        return (value) => values.includes(value);
      }
      return (value, frame) => {
        for (let i = 0; i < options.length; i++) if (options[i](value, frame)) return true;
        return false;
      };
    }
    case 'not': {
      const matches = compilePattern(context, pattern.pattern, type, operands);
      return (value, frame) => !matches(value, frame);
    }
    case 'each': {
      if (type.kind !== 'tuple' || type.items.length !== pattern.items.length) {
        throw context.typeError(
          pattern,
          `a pattern of ${pattern.items.length} items cannot match ${describeType(type)}`,
        );
      }
      const items = pattern.items.map((item, i) => compilePattern(context, item, type.items[i], operands));
      return (value, frame) => items.every((matches, i) => matches((value as Value[])[i], frame));
    }
  }
}

function comparison(
  context: Context,
  operator: 'eq' | 'ge' | 'le',
  node: Expression,
  type: Type,
  operands: Code[],
): Matcher {
  const other = compileExpression(context, node);
  operands.push(other);
  const operation = findOperation(operator, type, other.type);
  if (!operation)
    throw context.typeError(
      node,
      `${describeType(type)} cannot be matched against ${describeType(other.type)}`,
    );
  const { constant, run } = other;
  if (operator === 'eq' && constant !== undefined && typeof constant !== 'object')
    return (value) => value === constant;
  return (value, frame) => operation.apply(value, run(frame)) as boolean;
}

function maskMatcher(context: Context, node: Expression, digits: string, type: Type): Matcher {
  context.expectType(node, type, BITS);
  const cared = fromDigits(digits.replace(/[01]/g, '1').replaceAll('x', '0'));
  const wanted = fromDigits(digits.replaceAll('x', '0')).value;
  if (cared.width > 30) return (value) => and(value as Bits, cared).value === wanted;
  const mask = cared.value as number;
  return (value) => {
    sameWidth(value as Bits, cared);
    return (((value as Bits).value as number) & mask) === wanted;
  };
}
