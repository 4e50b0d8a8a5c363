/** Slices, and the bitfields that name them. */
import type * as syntax from '../../parser/ast.js';
import type { Site, Span } from '../../parser/source.js';
import type { Context } from '../context.js';
import { integer, slice } from '../nodes.js';
import type { Bitfield, BitRange, Expression, ExpressionOf, Range, Type } from '../tree.js';
import { bitsType, describeType, INTEGER } from '../types.js';
import { arithmetic } from '../widths.js';

export function typeRange(context: Context, node: syntax.Slice): Range {
  const bound = (operand: syntax.Expression): Expression => context.expression(operand, INTEGER);
  switch (node.kind) {
    case 'single':
      return { form: 'length', first: bound(node.index), second: integer(context.site(node), 1) };
    case 'range':
      return { form: 'range', first: bound(node.high), second: bound(node.low) };
    case 'length':
      return { form: 'length', first: bound(node.low), second: bound(node.length) };
    case 'scaled':
      return { form: 'scaled', first: bound(node.index), second: bound(node.length) };
  }
}

function isLiteral(expression: Expression, value: number): boolean {
  return expression.kind === 'literal' && expression.value === value;
}

function widthOfRange({ form, first, second }: Range): Expression {
  if (form !== 'range') return second;
  const endsBelow = first.kind === 'binary' && first.operation === 'integer.sub' && isLiteral(first.right, 1);
  const above = endsBelow ? first.left : arithmetic('add', first, integer(first, 1));
  return isLiteral(second, 0) ? above : arithmetic('sub', above, second);
}

export function sliceOf(
  context: Context,
  at: Span,
  base: Expression,
  ranges: Range[],
): ExpressionOf<'slice'> {
  if (base.type.kind !== 'bits' && base.type.kind !== 'integer')
    throw context.typeError(at, `${describeType(base.type)} cannot be sliced`);
  const width = ranges.map(widthOfRange).reduce((sum, each) => arithmetic('add', sum, each));
  return slice(context.site(at), bitsType(width), base, ranges);
}

export function typeSlice(
  context: Context,
  node: Extract<syntax.Expression, { kind: 'slice' }>,
  base: Expression,
): Expression {
  return sliceOf(
    context,
    node,
    base,
    node.slices.map((each) => typeRange(context, each)),
  );
}

export function bitfieldOf(type: Type, name: string): Bitfield | undefined {
  return type.kind === 'bits' ? type.fields?.get(name) : undefined;
}

/** One or more bitfields of `base`. Neighbours, as in PSTATE.<N,Z,C,V>, are taken as one range. */
export function sliceOfBitfields(
  at: Site,
  base: Expression,
  fields: readonly Bitfield[],
): ExpressionOf<'slice'> {
  const joined: (BitRange & Pick<Bitfield, 'offset'>)[] = [];
  for (const range of fields.flatMap(({ ranges, offset }) => ranges.map((each) => ({ ...each, offset })))) {
    const above = joined.at(-1);
    if (above?.low !== range.low + range.width || range.offset) joined.push(range);
    else joined[joined.length - 1] = { low: range.low, width: above.width + range.width };
  }
  const width = integer(
    at,
    joined.reduce((sum, range) => sum + range.width, 0),
  );
  const ranges = joined.map(({ low, width, offset }): Range => ({
    form: 'length',
    first: offset ?? integer(at, low),
    second: integer(at, width),
  }));
  const type = fields.length === 1 ? { ...fields[0].type, width } : bitsType(width);
  return slice(
    at,
    type,
    base,
    ranges,
    fields.map(({ name }) => name),
  );
}
