/** The dispatcher for expressions, and the rules that are too short for a file. */
import type * as syntax from '../../parser/ast.js';
import { fromDigits } from '../../runtime/bits.js';
import { normalise, reserve } from '../../runtime/integer.js';
import { typeValueCall } from '../calls/call.js';
import type { Context } from '../context.js';
import { namedType } from '../declarations/named-type.js';
import { check, initial, integer, literal, owned } from '../nodes.js';
import type { Expression, Type } from '../tree.js';
import { accepts, BITS, bitsType, BOOLEAN, REAL, STRING, tupleType } from '../types.js';
import { checked } from '../widths.js';
import { typeConditional } from './conditional.js';
import { typeName } from './name.js';
import { concatenation, typeBinary, typeUnary } from './operator.js';
import { typeElement, typeField, typeFields, typeSubscript } from './part.js';
import { typeMatches } from './pattern.js';
import { typeSlice } from './slice.js';

type NodeOf<Kind> = Extract<syntax.Expression, { kind: Kind }>;

export function typeExpression(context: Context, node: syntax.Expression): Expression {
  switch (node.kind) {
    case 'name':
      return typeName(context, node);
    case 'integer':
      return integer(context.site(node), integerOf(node.digits));
    case 'real':
      reserve((node.whole.length + node.fraction.length) * 3);
      return { kind: 'real', ...context.site(node), type: REAL, whole: node.whole, fraction: node.fraction };
    case 'bits':
      return typeBits(context, node);
    case 'string':
      return literal(context.site(node), STRING, node.value);
    case 'boolean':
      return literal(context.site(node), BOOLEAN, node.value);
    case 'mask':
      throw context.typeError(node, 'a mask has no value; it can only be matched against');
    case 'discard':
      throw context.typeError(node, "'-' has no value");
    case 'unary':
      return typeUnary(context, node);
    case 'binary':
      return typeBinary(context, node);
    case 'conditional':
      return typeConditional(context, node);
    case 'call':
      return typeValueCall(context, node, ['function', 'getter']);
    case 'subscript':
      return typeSubscript(context, node);
    case 'index':
      return typeElement(context, node, context.expression(node.base), node.index);
    case 'slice':
      return typeSlice(context, node, context.expression(node.base));
    case 'field':
      return typeField(context, node, context.expression(node.base), node.name);
    case 'fields':
      return typeFields(context, node, context.expression(node.base));
    case 'joined':
      return concatenation(
        context,
        node,
        node.items.map((item) => context.expression(item, BITS)),
      );
    case 'tuple':
      return typeTuple(context, node);
    case 'record':
      return typeRecord(context, node);
    case 'matches':
      return typeMatches(context, node);
    case 'cast':
      return typeCast(context, node);
    case 'arbitrary':
      return initial(context.site(node), context.type(node.type), true);
  }
}

/** So many digits, decimal or hexadecimal, always make a safe integer. */
const SAFE_DIGITS = 15;

function integerOf(digits: string): number | bigint {
  if (digits.length <= SAFE_DIGITS) return Number(digits);
  reserve(digits.length * 3);
  return normalise(BigInt(digits));
}

function typeBits(context: Context, node: NodeOf<'bits'>): Expression {
  const { width, value } = fromDigits(node.digits);
  const at = context.site(node);
  const { source, start, end } = at;
  return { kind: 'bits', source, start, end, type: bitsType(integer(at, width)), width, value };
}

function typeTuple(context: Context, node: NodeOf<'tuple'>): Expression {
  const { inference } = context;
  const given = node.items.map((item) => context.expression(item));
  const tuple = (items: Expression[]): Expression => {
    const type = tupleType(items.map((item) => item.type));
    return { kind: 'tuple', ...context.site(node), type, items: items.map(owned) };
  };
  if (!given.some((item) => inference.isFlexible(item))) return tuple(given);
  return inference.offer((wanted) => {
    const items = given.map((item, i) =>
      inference.fit(item, wanted?.kind === 'tuple' ? wanted.items[i] : undefined),
    );
    return { built: tuple(items), open: items.some((item) => inference.isOpen(item)) };
  });
}

function typeRecord(context: Context, node: NodeOf<'record'>): Expression {
  const type = namedType(context, node, node.type);
  if (type.kind !== 'record') throw context.typeError(node, `${node.type} is not a record`);
  const unset = new Map(type.fieldNames.map((name, index) => [name, index]));
  const fields = node.fields.map(({ name, value }) => {
    const index = unset.get(name);
    if (index === undefined) {
      const repeated = type.fieldNames.includes(name);
      throw context.typeError(
        value,
        repeated ? `'${name}' is given twice` : `${type.name} has no field '${name}'`,
      );
    }
    unset.delete(name);
    const wanted = type.fields[index];
    return { index, value: checked(context, wanted, owned(context.expression(value, wanted))) };
  });
  if (unset.size > 0) throw context.typeError(node, `no value is given for ${[...unset.keys()].join(', ')}`);
  return { kind: 'record', ...context.site(node), type, fields };
}

function typeCast(context: Context, node: NodeOf<'cast'>): Expression {
  const type: Type = context.type(node.type);
  const value = context.inference.fit(context.expression(node.value), type);
  const narrows = type.kind === 'record' && accepts(value.type, type);
  if (!narrows) context.expectType(node.value, type, value.type);
  return check(context.site(node), type, value, true);
}
