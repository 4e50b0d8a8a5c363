/** The patterns of `IN` and `when`. */
import type * as syntax from '../../parser/ast.js';
import { fromDigits } from '../../runtime/bits.js';
import type { Context } from '../context.js';
import type { Expression, Pattern, Type } from '../tree.js';
import { BITS, BOOLEAN, describeType } from '../types.js';
import { findOperation, promoted } from './operator.js';

export function typeMatches(
  context: Context,
  node: Extract<syntax.Expression, { kind: 'matches' }>,
): Expression {
  const value = context.expression(node.value);
  const pattern = typePattern(context, node.pattern, value.type);
  return { kind: 'matches', ...context.site(node), type: BOOLEAN, value, pattern };
}

export function typePattern(context: Context, node: syntax.Pattern, type: Type): Pattern {
  const at = context.site(node);
  switch (node.kind) {
    case 'any':
      return { kind: 'all', ...at, patterns: [] };
    case 'equal':
      return node.value.kind === 'mask' || node.value.kind === 'bits'
        ? mask(context, node.value, type)
        : comparison(context, 'eq', node.value, type);
    case 'between': {
      const above = node.low && comparison(context, 'ge', node.low, type);
      const below = node.high && comparison(context, 'le', node.high, type);
      return { kind: 'all', ...at, patterns: [above, below].filter((bound) => bound !== undefined) };
    }
    case 'oneOf': {
      const patterns = node.options.map((option) => typePattern(context, option, type));
      return patterns.length === 1 ? patterns[0] : { kind: 'oneOf', ...at, patterns };
    }
    case 'not':
      return { kind: 'not', ...at, pattern: typePattern(context, node.pattern, type) };
    case 'each':
      if (type.kind !== 'tuple' || type.items.length !== node.items.length)
        throw context.typeError(
          node,
          `a pattern of ${node.items.length} items cannot match ${describeType(type)}`,
        );
      return {
        kind: 'each',
        ...at,
        patterns: node.items.map((item, i) => typePattern(context, item, type.items[i])),
      };
  }
}

function comparison(
  context: Context,
  operator: 'eq' | 'ge' | 'le',
  node: syntax.Expression,
  type: Type,
): Pattern {
  const given = context.inference.fit(context.expression(node), type);
  const value = type.kind === 'real' && operator !== 'eq' ? promoted(given) : given;
  const operation = findOperation(operator, type, value.type);
  if (!operation)
    throw context.typeError(
      node,
      `${describeType(type)} cannot be matched against ${describeType(given.type)}`,
    );
  return { kind: 'compare', source: context.source, start: node.start, end: node.end, operation, value };
}

function mask(context: Context, node: syntax.Expression & { digits: string }, type: Type): Pattern {
  context.expectType(node, type, BITS);
  const { digits, start, end } = node;
  const { width, value: cared } = fromDigits(digits.replaceAll('0', '1').replaceAll('x', '0'));
  const wanted = fromDigits(digits.replaceAll('x', '0')).value;
  return { kind: 'mask', source: context.source, start, end, width, cared, wanted };
}
