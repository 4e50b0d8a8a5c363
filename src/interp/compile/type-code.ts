/** A written type gives three things: a static type, an initial value and a run-time check. */
import type { Bitfield, Constraint, Expression, TypeNode } from '../../parser/ast.js';
import { validWidth, type Bits } from '../../runtime/bits.js';
import { fail } from '../../runtime/failure.js';
import { ZERO_FILLER } from '../../runtime/filler.js';
import { brief, type Int } from '../../runtime/integer.js';
import { budget, pastLimit, spend } from '../../runtime/limits.js';
import * as real from '../../runtime/real.js';
import { RecordValue, spendOnParts, type Value } from '../../runtime/value.js';
import { NO_FRAME, Operand, type Code, type Frame, type Run, type TypeCode } from '../code.js';
import {
  BITS,
  BOOLEAN,
  INTEGER,
  REAL,
  STRING,
  tupleType,
  type ArrayType,
  type BitfieldType,
  type EnumerationType,
  type Type,
} from '../types.js';
import type { Context } from './context.js';
import { recordTypeCode } from './declared-type.js';
import { compileExpression, compileInteger } from './expression.js';
import { compileRange, evaluateRange } from './slice.js';

type NodeOf<Kind> = Extract<TypeNode, { kind: Kind }>;

/** Needs no variable to have a value, so it serves for signatures. */
export function staticType(context: Context, node: TypeNode): Type {
  switch (node.kind) {
    case 'integer':
      return INTEGER;
    case 'bits':
      return node.fields ? { kind: 'bits', fields: bitfields(context, node.fields) } : BITS;
    case 'tuple':
      return tupleType(node.items.map((item) => staticType(context, item)));
    case 'array':
      return arrayType(context, node, staticType(context, node.element));
    default:
      return compileType(context, node).type;
  }
}

export function compileType(context: Context, node: TypeNode): TypeCode {
  switch (node.kind) {
    case 'integer':
      return node.constraints ? constrainedInteger(context, node.constraints) : PLAIN_INTEGER;
    case 'real':
      return { type: REAL, initial: (_, filler) => real.fromInt(filler.choose(2)) };
    case 'boolean':
      return { type: BOOLEAN, initial: (_, filler) => filler.choose(2) === 1 };
    case 'string':
      return { type: STRING, initial: () => '' };
    case 'bits':
      return bitsOfWidth(staticType(context, node), compileInteger(context, node.width));
    case 'named':
      return namedType(context, node, node.name);
    case 'typeOf':
      return typeOf(context, node.value);
    case 'tuple':
      return tuple(node.items.map((item) => compileType(context, item)));
    case 'array':
      return array(context, node);
    case 'record':
      return recordTypeCode(context, 'collection', node.fields);
    case 'enumeration':
      throw context.typeError(node, 'an enumeration needs a name');
  }
}

export function namedType(context: Context, at: TypeNode | Expression, name: string): TypeCode {
  const type = context.library.type(name);
  if (!type) throw context.missing(at, 'the type', name);
  return type;
}

const PLAIN_INTEGER: TypeCode = { type: INTEGER, initial: (_, filler) => filler.choose(2) };

function constrainedInteger(context: Context, constraints: Constraint[]): TypeCode {
  const bounds = constraints.map(({ low, high }) =>
    [low, high ?? low].map((bound) => compileInteger(context, bound)),
  );
  const evaluate = (frame: Frame): Int[][] => bounds.map((pair) => pair.map((bound) => bound.run(frame)));
  const fixed = bounds.flat().every((bound) => bound.constant !== undefined) ? evaluate(NO_FRAME) : undefined;
  const magnitude = (value: Int): Int => (value < 0 ? -value : value);
  return {
    type: INTEGER,
    fixed: fixed !== undefined,
    initial(frame, filler) {
      const ranges = (fixed ?? evaluate(frame)).filter(([low, high]) => low <= high);
      if (ranges.length === 0) fail('no integer meets these constraints');
      const nearZero = ranges.map(([low, high]) => (low > 0 ? low : high < 0 ? high : 0));
      const base = nearZero.reduce((a, b) =>
        magnitude(b) < magnitude(a) || (magnitude(b) === magnitude(a) && b > a) ? b : a,
      );
      const choices = [base, ...ranges.flat().filter((bound) => bound !== base)];
      return choices[filler.choose(choices.length)];
    },
    check(value, frame) {
      const ranges = fixed ?? evaluate(frame);
      for (let i = 0; i < ranges.length; i++)
        if ((value as Int) >= ranges[i][0] && (value as Int) <= ranges[i][1]) return;
      const listed = ranges.map(([low, high]) =>
        low === high ? brief(low) : `${brief(low)}..${brief(high)}`,
      );
      fail(`${brief(value as Int)} is not in integer{${listed.join(', ')}}`);
    },
  };
}

export function widthMismatch(wanted: Int, value: Bits): never {
  return fail(`width mismatch: expected bits(${brief(wanted)}), found bits(${value.width})`);
}

function bitsOfWidth(type: Type, code: Code<Int>): TypeCode {
  const width = new Operand<Int>(code);
  return {
    type,
    width: code.term,
    fixed: code.constant !== undefined,
    initial: (frame, filler) => filler.bits(validWidth(width.get(frame))),
    check(value, frame) {
      if ((value as Bits).width !== width.get(frame)) widthMismatch(width.get(frame), value as Bits);
    },
  };
}

function bitfields(context: Context, fields: Bitfield[]): Map<string, BitfieldType> {
  const describe = (field: Bitfield): BitfieldType => {
    const ranges = field.slices.map((slice) => {
      const range = compileRange(context, slice);
      if (range.fixed) return range.fixed;
      // With no variable in scope it can only call functions of constants, and so is known now.
      if (context.scope.innermost) throw context.typeError(slice, "a bitfield's position must be constant");
      return evaluateRange(range, []);
    });
    const nested: Type = field.nested ? { kind: 'bits', fields: bitfields(context, field.nested) } : BITS;
    const type = field.type ? staticType(context, field.type) : nested;
    context.expectType(field, BITS, type);
    return { ranges, type };
  };
  return new Map(fields.map((field) => [field.name, describe(field)]));
}

function typeOf(context: Context, expression: Expression): TypeCode {
  const { type, run } = compileExpression(context, expression);
  if (type.kind === 'bits')
    return bitsOfWidth(type, { type: INTEGER, run: (frame) => (run(frame) as Bits).width });
  if (type.kind === 'enumeration' || type.kind === 'record') return namedType(context, expression, type.name);
  if (type.kind === 'tuple' || type.kind === 'array' || type.kind === 'exception') {
    throw context.typeError(expression, `typeof cannot be applied to ${type.kind} values`);
  }
  return compileType(context, { kind: type.kind, start: expression.start, end: expression.end });
}

function tuple(items: TypeCode[]): TypeCode {
  const checks = items.map((item) => item.check);
  return {
    type: tupleType(items.map((item) => item.type)),
    initial(frame, filler) {
      spendOnParts(items.length);
      return items.map((item) => item.initial(frame, filler));
    },
    check: checks.some(Boolean)
      ? (value, frame) => {
          spend(1);
          for (let i = 0; i < checks.length; i++) checks[i]?.((value as Value[])[i], frame);
        }
      : undefined,
  };
}

function indexEnumeration(context: Context, length: Expression): EnumerationType | undefined {
  if (length.kind !== 'name' || context.scope.find(length.name)) return undefined;
  const type = context.library.type(length.name)?.type;
  return type?.kind === 'enumeration' ? type : undefined;
}

function arrayType(context: Context, node: NodeOf<'array'>, element: Type): ArrayType {
  const low = node.low ? compileInteger(context, node.low).constant : 0;
  if (typeof low !== 'number')
    throw context.typeError(node, "an array's first index must be a small constant");
  return { kind: 'array', element, low, index: indexEnumeration(context, node.length) };
}

function countElements(value: Value): number {
  if (value instanceof RecordValue)
    return value.fields.reduce<number>((sum, field) => sum + countElements(field), 1);
  return Array.isArray(value) && value.length > 0 ? value.length * countElements(value[0]) : 1;
}

function array(context: Context, node: NodeOf<'array'>): TypeCode {
  const element = compileType(context, node.element);
  const type = arrayType(context, node, element.type);
  const { index } = type;
  const length: Run<Int> = index ? () => index.labels.length : compileInteger(context, node.length).run;
  return {
    type,
    initial(frame, filler) {
      const count = length(frame);
      if (count < 0) fail(`an array's length cannot be negative, but is ${brief(count)}`);
      if (count === 0) return [];
      const size = Number(count) * countElements(element.initial(frame, ZERO_FILLER));
      if (size > budget.limits.array) throw pastLimit('array', `an array of ${brief(count)} is too large`);
      spendOnParts(4 * Number(count));
      return Array.from({ length: Number(count) }, () => element.initial(frame, filler));
    },
    check(value, frame) {
      const items = value as Value[];
      if (items.length !== length(frame))
        fail(`expected an array of ${brief(length(frame))}, found one of ${items.length}`);
      if (items.length > 0) element.check?.(items[0], frame);
    },
  };
}
