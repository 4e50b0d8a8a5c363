/** Types as the text writes them. */
import type * as syntax from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import { bitRange } from '../../runtime/slices.js';
import type { Context } from '../context.js';
import { isClosed, isStateless } from '../effects.js';
import { typeRange } from '../expressions/slice.js';
import { isUsers } from '../layer.js';
import { integer } from '../nodes.js';
import type { ArrayType, Bitfield, EnumerationType, Expression, Range, Type } from '../tree.js';
import { BITS, BOOLEAN, INTEGER, REAL, STRING, tupleType } from '../types.js';
import { mapOperands } from '../visit.js';
import { constantInteger, measured } from '../widths.js';
import { namedType, recordType } from './named-type.js';

type NodeOf<Kind> = Extract<syntax.TypeNode, { kind: Kind }>;

export function typeWrittenType(context: Context, node: syntax.TypeNode): Type {
  switch (node.kind) {
    case 'integer':
      if (node.pending) return { kind: 'integer', pending: context.site(node) };
      return node.constraints ? constrainedInteger(context, node.constraints) : INTEGER;
    case 'real':
      return REAL;
    case 'boolean':
      return BOOLEAN;
    case 'string':
      return STRING;
    case 'bits': {
      const width = size(context, node.width);
      return node.fields
        ? { kind: 'bits', width, fields: bitfields(context, node.fields) }
        : { kind: 'bits', width };
    }
    case 'named':
      return namedType(context, node, node.name);
    case 'typeOf':
      return typeOf(context, node.value);
    case 'tuple':
      return tupleType(node.items.map((item) => context.type(item)));
    case 'array':
      return arrayType(context, node);
    case 'record':
      return recordType(context, 'collection', node);
    case 'enumeration':
      throw context.typeError(node, 'an enumeration needs a name');
  }
}

/** What is wrong with a width or a bound matters only when a value is held to it. */
function size(context: Context, node: syntax.Expression): Expression {
  return context.settle(context.lazily(node, INTEGER));
}

function constrainedInteger(context: Context, written: syntax.Constraint[]): Type {
  const constraints = written.map((constraint) => {
    const low = size(context, constraint.low);
    return { low, high: constraint.high ? size(context, constraint.high) : low };
  });
  return { kind: 'integer', constraints };
}

/** The value of an integer that must be known now. It may name constants, local ones too, and call functions. */
function staticInteger(context: Context, at: Span, expression: Expression, complaint: string): number {
  const close = (part: Expression): Expression =>
    part.kind === 'local' && part.variable.value && !part.variable.mutable
      ? integer(part, staticInteger(context, at, part.variable.value, complaint))
      : mapOperands(part, close);
  const known = constantInteger(expression);
  if (known !== undefined) return known;
  const closed = expression.type.kind === 'integer' ? close(expression) : undefined;
  const value = closed && isClosed(closed) ? context.library.options.evaluate(closed) : undefined;
  if (typeof value !== 'number') throw context.typeError(at, complaint);
  return value;
}

/** The registers that a release describes may put a field where the processor's state says. A user's text may not. */
function movingOffset({ layer }: Context, ranges: readonly Range[]): Expression | undefined {
  const [{ form, first }] = ranges;
  const mayMove = layer !== undefined && !isUsers(layer) && ranges.length === 1 && form === 'length';
  return mayMove && !isStateless(first) && isClosed(first) ? first : undefined;
}

function bitfields(context: Context, fields: syntax.Bitfield[]): Map<string, Bitfield> {
  const describe = (field: syntax.Bitfield): Bitfield => {
    const written = field.slices.map((slice) => typeRange(context, slice));
    const offset = movingOffset(context, written);
    const ranges = written.map(({ form, first, second }, i) => {
      const [a, b] = [first, second].map((bound) =>
        bound === offset
          ? 0
          : staticInteger(context, field.slices[i], bound, "a bitfield's position must be constant"),
      );
      return bitRange(form, a, b);
    });
    const site = context.site(field);
    const width = integer(
      site,
      ranges.reduce((sum, range) => sum + range.width, 0),
    );
    const type: Type = field.type
      ? context.type(field.type)
      : { kind: 'bits', width, fields: field.nested && bitfields(context, field.nested) };
    context.expectType(field, BITS, type);
    return { name: field.name, site, ranges, offset, type };
  };
  return new Map(fields.map((field) => [field.name, describe(field)]));
}

function typeOf(context: Context, node: syntax.Expression): Type {
  const value = context.expression(node);
  const { type } = value;
  if (type.kind === 'tuple' || type.kind === 'array' || type.kind === 'exception')
    throw context.typeError(node, `typeof cannot be applied to ${type.kind} values`);
  if (type.kind === 'bits') return { ...type, width: measured(value) };
  return type.kind === 'integer' ? INTEGER : type;
}

function indexEnumeration(context: Context, length: syntax.Expression): EnumerationType | undefined {
  if (length.kind !== 'name' || context.scope.find(length.name)) return undefined;
  const type = context.library.type(length.name);
  return type?.kind === 'enumeration' ? type : undefined;
}

function arrayType(context: Context, node: NodeOf<'array'>): ArrayType {
  const element = context.type(node.element);
  const index = indexEnumeration(context, node.length);
  const length = index ? integer(context.site(node.length), index.labels.length) : size(context, node.length);
  const complaint = "an array's first index must be a small constant";
  const low = node.low ? staticInteger(context, node, context.expression(node.low, INTEGER), complaint) : 0;
  return { kind: 'array', element, length, low, index };
}
