/** The parts of a value: fields, tuple items and array elements. */
import type * as syntax from '../../parser/ast.js';
import { closestName } from '../../parser/closest-name.js';
import type { AslError } from '../../parser/diagnostic.js';
import type { Span } from '../../parser/source.js';
import { accessorCall, subscriptedAccessor } from '../calls/accessor.js';
import { typeValueCall } from '../calls/call.js';
import type { Context } from '../context.js';
import { isRepeatable } from '../effects.js';
import { isUsers } from '../layer.js';
import { bind, field, local } from '../nodes.js';
import type { Expression, ExpressionOf, Type } from '../tree.js';
import { BITS, describeType, INTEGER } from '../types.js';
import { loosened } from '../widths.js';
import { concatenation } from './operator.js';
import { bitfieldOf, sliceOfBitfields } from './slice.js';

type NodeOf<Kind> = Extract<syntax.Expression, { kind: Kind }>;

function noSuchField(context: Context, at: Span, type: Type, name: string): AslError {
  const known =
    type.kind === 'record' ? type.fieldNames : type.kind === 'bits' ? (type.fields?.keys() ?? []) : [];
  const closest = closestName(name, known);
  return context.typeError(
    at,
    `${describeType(type)} has no field '${name}'`,
    closest && `a similar name is '${closest}'`,
  );
}

export function typeField(context: Context, at: Span, base: Expression, name: string): Expression {
  const { type } = base;
  const site = context.site(at);
  const bitfield = bitfieldOf(type, name);
  if (bitfield) return sliceOfBitfields(site, base, [bitfield]);
  if (type.kind === 'exception')
    return { kind: 'caughtField', ...site, type: typeOfCaughtField(context, at, name), base, name };
  if (type.kind === 'record') {
    const index = type.fieldNames.indexOf(name);
    if (index >= 0) return field(site, type.fields[index], base, index);
  }
  const item = Number(/^item(0|[1-9]\d*)$/.exec(name)?.[1]);
  if (type.kind === 'tuple' && item < type.items.length) return field(site, type.items[item], base, item);
  throw noSuchField(context, at, type, name);
}

/** What a catcher with no type has caught is known only as it runs. A field of it takes its type from the user's records. */
function typeOfCaughtField(context: Context, at: Span, name: string): Type {
  const { library } = context;
  for (const layer of library.layers.filter(isUsers)) {
    for (const { declaration } of layer.definitions().flatMap((parse) => parse())) {
      const record = declaration.kind === 'type' ? library.type(declaration.name) : undefined;
      if (record?.kind === 'record' && record.fieldNames.includes(name))
        return loosened(record.fields[record.fieldNames.indexOf(name)], true);
    }
  }
  throw context.typeError(at, `no record has a field '${name}'`);
}

/** Each of `x.<A, B>`, all of them bitvectors. */
export function eachField(
  context: Context,
  node: NodeOf<'fields'>,
  baseFor: (i: number) => Expression,
): Expression[] {
  const parts = node.names.map((name, i) => typeField(context, node, baseFor(i), name));
  for (const part of parts) context.expectType(node, BITS, part.type);
  return parts;
}

export function typeFields(context: Context, node: NodeOf<'fields'>, base: Expression): Expression {
  if (base.type.kind === 'bits') {
    const fields = node.names.map((name) => {
      const bitfield = bitfieldOf(base.type, name);
      if (!bitfield) throw noSuchField(context, node, base.type, name);
      return bitfield;
    });
    return sliceOfBitfields(context.site(node), base, fields);
  }
  const kept = context.inType || isRepeatable(base) ? undefined : context.scope.temporary(base.type);
  const parts = eachField(context, node, (i) =>
    !kept ? base : i === 0 ? bind(kept, base) : local(base, kept),
  );
  return concatenation(context, node, parts);
}

export function soleIndex(context: Context, node: NodeOf<'subscript'>): syntax.Expression {
  if (node.args.length !== 1) throw context.typeError(node, 'an array takes one index');
  return node.args[0];
}

export function typeSubscript(context: Context, node: NodeOf<'subscript'>): Expression {
  const accessor = subscriptedAccessor(context, node);
  if (accessor !== undefined)
    return typeValueCall(context, accessorCall(node, accessor, node.args), ['getter', 'function']);
  const index = soleIndex(context, node);
  return typeElement(context, node, context.expression(node.base), index);
}

export function typeElement(
  context: Context,
  at: Span,
  base: Expression,
  indexNode: syntax.Expression,
): ExpressionOf<'element'> {
  const { type } = base;
  if (type.kind !== 'array') throw context.typeError(at, `${describeType(type)} is not an array`);
  const index = context.expression(indexNode, type.index ?? INTEGER);
  return {
    kind: 'element',
    source: context.source,
    start: at.start,
    end: at.end,
    type: type.element,
    base,
    index,
  };
}
