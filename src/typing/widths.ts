/** What is known of widths before the text runs, which decides the checks that are left for when it does. */
import { BINARY_OPERATIONS } from '../runtime/operations.js';
import type { Context } from './context.js';
import { isRepeatable } from './effects.js';
import { binary, check, integer, unary } from './nodes.js';
import type { Callable, Expression, Type } from './tree.js';
import { BITS, bitsType, INTEGER, tupleType } from './types.js';

/** How far a formula is followed. Definitions can build on each other without end. */
const DEPTH = 5;

const SAFE_OPERATIONS = new Set(['integer.add', 'integer.sub', 'integer.mul']);

/** The value of a small integer that is built of literals and constants. */
export function constantInteger(expression: Expression, depth = DEPTH): number | undefined {
  if (expression.kind === 'literal')
    return typeof expression.value === 'number' ? expression.value : undefined;
  if (depth === 0) return undefined;
  if (expression.kind === 'global')
    return expression.global.fixed ? constantInteger(expression.global.initial, depth - 1) : undefined;
  if (expression.kind !== 'binary' || !SAFE_OPERATIONS.has(expression.operation)) return undefined;
  const left = constantInteger(expression.left, depth - 1);
  const right = left === undefined ? undefined : constantInteger(expression.right, depth - 1);
  const value = right === undefined ? undefined : BINARY_OPERATIONS[expression.operation](left!, right);
  return typeof value === 'number' ? value : undefined;
}

/** Arithmetic on widths, worked out where both are literals. */
export function arithmetic(
  operator: 'add' | 'sub' | 'mul' | 'floorDiv',
  left: Expression,
  right: Expression,
): Expression {
  const operation = `integer.${operator}` as const;
  if (left.kind === 'literal' && right.kind === 'literal' && (operator !== 'floorDiv' || right.value !== 0))
    return integer(left, BINARY_OPERATIONS[operation](left.value, right.value) as number);
  return binary(left, INTEGER, operation, left, right);
}

/** Whether it has one value for as long as its variables are in scope, and is cheap to evaluate. */
export function isStable(context: Context, expression: Expression, depth = DEPTH): boolean {
  switch (expression.kind) {
    case 'literal':
      return true;
    case 'local':
      return !expression.variable.mutable && !context.library.options.editable;
    case 'global':
      return expression.global.fixed;
    case 'unary':
      return expression.operation === 'bits.width' && isVariable(expression.operand);
    case 'binary':
      return (
        depth > 0 &&
        isStable(context, expression.left, depth - 1) &&
        isStable(context, expression.right, depth - 1)
      );
    default:
      return false;
  }
}

function isVariable(expression: Expression): boolean {
  return expression.kind === 'local' && !expression.lapsed;
}

function sameFormula(a: Expression, b: Expression): boolean {
  if (a === b) return true;
  if (a.kind === 'local' && b.kind === 'local') return a.variable === b.variable;
  if (a.kind === 'global' && b.kind === 'global' && a.global === b.global) return true;
  if (a.kind === 'unary' && b.kind === 'unary') return sameFormula(a.operand, b.operand);
  const alike = a.kind === 'binary' && b.kind === 'binary' && a.operation === b.operation;
  if (alike && sameFormula(a.left, b.left) && sameFormula(a.right, b.right)) return true;
  const value = constantInteger(a);
  return value !== undefined && value === constantInteger(b);
}

/** Whether two widths are certain to be equal. */
export function sameWidth(context: Context, a: Expression | undefined, b: Expression | undefined): boolean {
  return !!a && !!b && isStable(context, a) && isStable(context, b) && sameFormula(a, b);
}

/** Evaluates `value` to find its width or length. */
export function measured(value: Expression): Expression {
  return unary(value, INTEGER, value.type.kind === 'array' ? 'array.length' : 'bits.width', value);
}

/** The best formula for the width of a bitvector: a variable's own, where what was declared may have changed. */
export function widthOf(context: Context, value: Expression): Expression | undefined {
  if (value.type.kind !== 'bits') return undefined;
  const { width } = value.type;
  return isVariable(value) && !(width && isStable(context, width)) ? measured(value) : width;
}

/** A type that gives the width of `value` to an expression beside it, and can be evaluated before either. */
export function typeLike(context: Context, value: Expression): Type {
  if (value.type.kind !== 'bits' || context.inference.isOpen(value)) return loosened(value.type);
  const width = widthOf(context, value);
  if (width && isStable(context, width)) return bitsType(width);
  if (isRepeatable(value)) return bitsType(measured(value));
  return width && isRepeatable(width) ? bitsType(width) : BITS;
}

/** Without the widths and constraints that are not plain numbers, or with `always`, without any. */
export function loosened(type: Type, always = false): Type {
  switch (type.kind) {
    case 'integer':
      return INTEGER;
    case 'bits':
      return !always && type.width?.kind === 'literal' ? type : { ...type, width: undefined };
    case 'tuple':
      return tupleType(
        type.items.map((item) => (item.kind === 'tuple' ? unmeasured(item) : loosened(item, always))),
      );
    case 'array':
      return { ...type, element: loosened(type.element, always) };
    default:
      return type;
  }
}

const UNMEASURED = new WeakMap<Type, Type>();

/** Tuples of tuples can double in size with each line of text, so each is loosened once. */
function unmeasured(type: Type): Type {
  if (!UNMEASURED.has(type)) UNMEASURED.set(type, loosened(type, true));
  return UNMEASURED.get(type)!;
}

/** Whether a value that `type` accepts could still fail to have its widths, lengths or constraints. */
export function isCheckable(type: Type): boolean {
  if (type.kind === 'tuple') return type.items.some((item) => item.kind === 'tuple' || isCheckable(item));
  if (type.kind === 'bits') return type.width !== undefined;
  return type.kind === 'array' || (type.kind === 'integer' && type.constraints !== undefined);
}

/** Whether `value` is certain to have the widths, lengths and constraints of `type`. */
export function conforms(context: Context, type: Type, value: Expression): boolean {
  if (!isCheckable(type)) return true;
  if (type.kind === 'bits') return sameWidth(context, type.width, widthOf(context, value));
  if (type.kind === 'tuple' && value.kind === 'tuple')
    return type.items.every((item, i) => conforms(context, item, value.items[i]));
  const known = type.kind === 'integer' ? constantInteger(value) : undefined;
  if (type.kind !== 'integer' || known === undefined) return false;
  return type.constraints!.some(
    ({ low, high }) =>
      (constantInteger(low) ?? Infinity) <= known && known <= (constantInteger(high) ?? -Infinity),
  );
}

/** `value`, held to `type` as it runs unless it is certain to conform. */
export function checked(context: Context, type: Type, value: Expression): Expression {
  return conforms(context, type, value) ? value : check(value, type, value);
}

/** The standard library's constraints are for the type rules. Its functions take any integer that has an answer. */
export function isEnforced({ entry }: Callable, type: Type): boolean {
  return isCheckable(type) && !(type.kind === 'integer' && entry.layer.traits.name === 'standard library');
}
