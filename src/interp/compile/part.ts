/** Reading the parts of a value: fields, tuple items and array elements. */
import type { Expression } from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import { concat, type Bits } from '../../runtime/bits.js';
import { fail } from '../../runtime/failure.js';
import { brief, type Int } from '../../runtime/integer.js';
import type { RecordValue, Value } from '../../runtime/value.js';
import { Operand, type Code, type Run } from '../code.js';
import { BITS, describeType, INTEGER, type ArrayType, type BitfieldType, type Type } from '../types.js';
import { compileValueCall } from './call.js';
import { closestName } from '../../parser/closest-name.js';
import type { Context } from './context.js';
import { compileExceptionField } from './exception.js';
import { compileExpression, type ExpressionOf } from './expression.js';
import { accessorCall } from './name.js';
import { fixedRange, readRanges } from './slice.js';
import { placed } from './statement.js';

export function noSuchField(context: Context, at: Span, type: Type, name: string): unknown {
  const known =
    type.kind === 'record' ? type.fieldNames : type.kind === 'bits' ? (type.fields?.keys() ?? []) : [];
  const closest = closestName(name, known);
  return context.typeError(
    at,
    `${describeType(type)} has no field '${name}'`,
    closest && `a similar name is '${closest}'`,
  );
}

export function bitfieldOf(type: Type, name: string): BitfieldType | undefined {
  return type.kind === 'bits' ? type.fields?.get(name) : undefined;
}

export function compileField(context: Context, at: Span, base: Code, name: string): Code {
  const { type, holder } = base;
  if (type.kind === 'exception') return compileExceptionField(context, at, base, name);
  const whole = new Operand(base);
  const bitfield = bitfieldOf(type, name);
  if (bitfield) return readRanges(context, at, base, bitfield.ranges.map(fixedRange), bitfield.type);
  if (type.kind === 'record' && type.fieldNames.includes(name)) {
    const index = type.fieldNames.indexOf(name);
    const { type: fieldType, width } = type.fields[index];
    return {
      type: fieldType,
      width,
      run: (frame) => (whole.get(frame) as RecordValue).fields[index],
      holder,
    };
  }
  const item = Number(/^item(0|[1-9]\d*)$/.exec(name)?.[1]);
  if (type.kind === 'tuple' && item < type.items.length) {
    return { type: type.items[item], run: (frame) => (whole.get(frame) as Value[])[item], holder };
  }
  throw noSuchField(context, at, type, name);
}

export function compileJoined(parts: Code[]): Code {
  const [first, ...rest] = parts.map((part) => part.run as Run<Bits>);
  return {
    type: BITS,
    run: (frame) => rest.reduce((joined, part) => concat(joined, part(frame)), first(frame)),
  };
}

export function compileFields(context: Context, node: ExpressionOf<'fields'>): Code {
  const base = compileExpression(context, node.base);
  const slot = context.scope.temporary();
  const parts = node.names.map((name) =>
    compileField(context, node, { type: base.type, run: (frame) => frame[slot] }, name),
  );
  for (const part of parts) context.expectType(node, BITS, part.type);
  const joined = compileJoined(parts).run;
  return {
    type: BITS,
    run(frame) {
      frame[slot] = base.run(frame);
      return joined(frame);
    },
  };
}

/** The accessor that `a[…]` calls, or undefined if `a` is an array. */
export function subscriptedAccessor(
  context: Context,
  { base }: ExpressionOf<'subscript'>,
): string | undefined {
  if (base.kind !== 'name') return undefined;
  const variable = context.scope.find(base.name);
  // A field named P or Z does not hide the registers.
  if (variable)
    return variable.type.kind !== 'array' && context.library.has(base.name) ? base.name : undefined;
  for (const layer of context.library.layers) {
    const kinds = layer.find(base.name).map(({ declaration }) => declaration.kind);
    if (kinds.includes('function')) return base.name;
    if (kinds.includes('global')) return undefined;
  }
  return context.scope.findLapsed(base.name) ? undefined : base.name;
}

export function soleIndex(context: Context, node: ExpressionOf<'subscript'>): Expression {
  if (node.args.length !== 1) throw context.typeError(node, 'an array takes one index');
  return node.args[0];
}

export function compileSubscript(context: Context, node: ExpressionOf<'subscript'>): Code {
  const accessor = subscriptedAccessor(context, node);
  if (accessor === undefined) return compileIndex(context, node, node.base, soleIndex(context, node));
  return compileValueCall(context, accessorCall(node, accessor, node.args), ['getter', 'function']);
}

export function asArray(context: Context, at: Span, type: Type): ArrayType {
  if (type.kind !== 'array') throw context.typeError(at, `${describeType(type)} is not an array`);
  return type;
}

export function compileArrayIndex(context: Context, type: ArrayType, index: Expression): Code {
  return compileExpression(context, index, type.index ?? INTEGER);
}

export function offsetOf({ low, index: enumeration }: ArrayType, items: Value[], index: Value): number {
  const offset = enumeration ? enumeration.labels.indexOf(index as string) : Number(index) - low;
  if (offset >= 0 && offset < items.length) return offset;
  const shown = enumeration ? index : brief(index as Int);
  return fail(`the index ${shown} is outside the array's ${low}..${low + items.length - 1}`);
}

export function compileIndex(context: Context, at: Span, baseNode: Expression, indexNode: Expression): Code {
  const base = compileExpression(context, baseNode);
  const type = asArray(context, at, base.type);
  const index = compileArrayIndex(context, type, indexNode).run;
  const run = placed(context, at, (frame) => {
    const items = base.run(frame) as Value[];
    return items[offsetOf(type, items, index(frame))];
  });
  return { type: type.element, run, holder: base.holder };
}
