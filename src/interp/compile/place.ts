/** What can stand on the left of `=`. */
import type { Call, Expression } from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import type { Bits } from '../../runtime/bits.js';
import { checkSameShape, type RecordValue, type Value } from '../../runtime/value.js';
import { slotCode, type Code, type Frame, type Place } from '../code.js';
import { BITS } from '../types.js';
import { compileAccessorPlace } from './call.js';
import type { Context } from './context.js';
import type { ExpressionOf } from './expression.js';
import { accessorCall, findVariable, globalPlace, variablePlace } from './name.js';
import {
  asArray,
  bitfieldOf,
  compileArrayIndex,
  compileJoined,
  noSuchField,
  offsetOf,
  soleIndex,
  subscriptedAccessor,
} from './part.js';
import { compileRange, fixedRange, rangesPlace, split } from './slice.js';

/**
 * Changing part of a place reads it and writes it back, yet the operands that select it must be
 * evaluated once. They are pinned: evaluated first, into spare slots.
 */
export class Pins {
  readonly steps: ((frame: Frame) => void)[] = [];

  constructor(private readonly context: Context) {}

  pin(code: Code): Code {
    if (code.constant !== undefined) return code;
    const slot = this.context.scope.temporary();
    this.steps.push((frame) => (frame[slot] = code.run(frame)));
    return slotCode(code.type, slot, code);
  }
}

/** The accessor that assigning to `node` calls, if it is that simple. */
export function accessorTarget(context: Context, node: Expression): Call | undefined {
  if (node.kind === 'call') return node;
  if (node.kind === 'subscript') {
    const name = subscriptedAccessor(context, node);
    return name === undefined ? undefined : accessorCall(node, name, node.args);
  }
  const isBare =
    node.kind === 'name' &&
    !context.scope.find(node.name) &&
    context.library.value(node.name, node.orGetter)?.kind === 'accessor';
  return isBare ? accessorCall(node, node.name) : undefined;
}

export function compilePlace(context: Context, node: Expression, pins: Pins): Place {
  const accessor = accessorTarget(context, node);
  if (accessor) return compileAccessorPlace(context, accessor, pins);
  switch (node.kind) {
    case 'name':
      return namedPlace(context, node);
    case 'slice': {
      const base = compilePlace(context, node.base, pins);
      return rangesPlace(
        context,
        node,
        base,
        node.slices.map((slice) => compileRange(context, slice)),
      );
    }
    case 'field':
      return fieldPlace(context, node, compilePlace(context, node.base, pins), node.name);
    case 'fields':
      return fieldsPlace(context, node, compilePlace(context, node.base, pins));
    case 'joined':
      return joinedPlace(
        context,
        node,
        node.items.map((item) => compilePlace(context, item, pins)),
      );
    case 'index':
      return elementPlace(context, node.base, node.index, pins);
    case 'subscript':
      return elementPlace(context, node.base, soleIndex(context, node), pins);
    default:
      throw context.typeError(node, 'this cannot be assigned to');
  }
}

function namedPlace(context: Context, node: ExpressionOf<'name'>): Place {
  const variable = findVariable(context, node.name);
  if (variable) return variablePlace(context, node, variable);
  const named = context.library.value(node.name);
  if (named?.kind === 'global') return globalPlace(context, node, named.global);
  if (named) throw context.typeError(node, `'${node.name}' cannot be assigned to: it is not a variable`);
  throw context.missing(node, 'the variable', node.name);
}

function fieldPlace(context: Context, at: Span, base: Place, name: string): Place {
  const { type, read, inPlace } = base;
  const bitfield = bitfieldOf(type, name);
  if (bitfield) return rangesPlace(context, at, base, bitfield.ranges.map(fixedRange), bitfield.type);
  if (type.kind === 'tuple') throw context.typeError(at, "a tuple's items cannot be assigned to");
  if (type.kind !== 'record' || !type.fieldNames.includes(name)) throw noSuchField(context, at, type, name);
  const index = type.fieldNames.indexOf(name);
  const { check } = type.fields[index];
  return {
    type: type.fields[index].type,
    read: (frame) => (read(frame) as RecordValue).fields[index],
    write(frame, value) {
      check?.(value, frame);
      const record = read(frame) as RecordValue;
      record.fields[index] = value;
      if (!inPlace) base.write(frame, record);
    },
    inPlace,
  };
}

function fieldsPlace(context: Context, node: ExpressionOf<'fields'>, base: Place): Place {
  if (base.type.kind !== 'bits') {
    return joinedPlace(
      context,
      node,
      node.names.map((name) => fieldPlace(context, node, base, name)),
    );
  }
  const ranges = node.names.flatMap((name) => {
    const bitfield = bitfieldOf(base.type, name);
    if (!bitfield) throw noSuchField(context, node, base.type, name);
    return bitfield.ranges;
  });
  // Neighbours, as in PSTATE.<N,Z,C,V>, are written as one.
  const adjacent = ranges.every((range, i) => i === 0 || range.low + range.width === ranges[i - 1].low);
  const whole = {
    low: ranges[ranges.length - 1].low,
    width: ranges.reduce((sum, { width }) => sum + width, 0),
  };
  return rangesPlace(context, node, base, (adjacent ? [whole] : ranges).map(fixedRange));
}

function joinedPlace(context: Context, at: Span, parts: Place[]): Place {
  for (const part of parts) context.expectType(at, BITS, part.type);
  return {
    type: BITS,
    read: compileJoined(parts.map(({ type, read }) => ({ type, run: read }))).run,
    write(frame, value) {
      const pieces = split(
        value as Bits,
        parts.map((part) => (part.read(frame) as Bits).width),
      );
      parts.forEach((part, i) => part.write(frame, pieces[i]));
    },
  };
}

function elementPlace(context: Context, baseNode: Expression, indexNode: Expression, pins: Pins): Place {
  const base = compilePlace(context, baseNode, pins);
  const type = asArray(context, baseNode, base.type);
  const index = pins.pin(compileArrayIndex(context, type, indexNode)).run;
  return {
    type: type.element,
    read(frame) {
      const items = base.read(frame) as Value[];
      return items[offsetOf(type, items, index(frame))];
    },
    write(frame, value) {
      const items = base.read(frame) as Value[];
      const offset = offsetOf(type, items, index(frame));
      checkSameShape(items[offset], value);
      items[offset] = value;
      if (!base.inPlace) base.write(frame, items);
    },
    inPlace: base.inPlace,
  };
}
