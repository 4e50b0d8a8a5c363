/** What can stand on the left of `=`, or be passed to an `&` argument. */
import type * as syntax from '../../parser/ast.js';
import type { Site } from '../../parser/source.js';
import { accessorTarget } from '../calls/accessor.js';
import { isPlace, noteAssignment, typeOperands, valueOf } from '../calls/call.js';
import { instantiate } from '../calls/instance.js';
import { chooseOverload, type Binding } from '../calls/overload.js';
import type { Context } from '../context.js';
import { readGlobal, readVariable } from '../expressions/name.js';
import { concatenation } from '../expressions/operator.js';
import { eachField, soleIndex, typeElement, typeField, typeFields } from '../expressions/part.js';
import { sliceOf, typeRange } from '../expressions/slice.js';
import { integer } from '../nodes.js';
import type { Statement } from '../tree-statements.js';
import type { Call, Expression, Place } from '../tree.js';
import { BITS } from '../types.js';
import { arithmetic, checked, measured, sameWidth, typeLike, widthOf } from '../widths.js';
import type { Steps } from './steps.js';

export function typePlace(context: Context, node: syntax.Expression, steps: Steps): Place {
  const accessor = accessorTarget(context, node);
  const place = accessor ? accessorPlace(context, accessor, steps) : storedPlace(context, node, steps);
  if (!place || !isPlace(place)) throw context.typeError(node, 'this cannot be assigned to');
  noteAssignment(context, place);
  return place;
}

function storedPlace(context: Context, node: syntax.Expression, steps: Steps): Expression | undefined {
  const parts = joinedParts(context, node, steps);
  if (parts instanceof Array) {
    const whole = steps.keep(concatenation(context, node, parts));
    steps.after.unshift(...scatter(context, whole, parts));
    return whole;
  }
  if (parts) return parts;
  switch (node.kind) {
    case 'name':
      return namedPlace(context, node);
    case 'slice': {
      const base = typePlace(context, node.base, steps);
      const ranges = node.slices
        .map((each) => typeRange(context, each))
        .map(({ form, first, second }) => ({ form, first: steps.pin(first), second: steps.pin(second) }));
      return sliceOf(context, node, base, ranges);
    }
    case 'field':
      return typeField(context, node, typePlace(context, node.base, steps), node.name);
    case 'index':
    case 'subscript': {
      const index = node.kind === 'index' ? node.index : soleIndex(context, node);
      const element = typeElement(context, node, typePlace(context, node.base, steps), index);
      const pinned = steps.pin(element.index);
      return pinned === element.index ? element : { ...element, index: pinned };
    }
    default:
      return undefined;
  }
}

function namedPlace(context: Context, node: Extract<syntax.Expression, { kind: 'name' }>): Place {
  const variable = context.scope.find(node.name);
  if (variable) return readVariable(context, node, variable);
  const named = context.library.value(node.name);
  if (named?.kind === 'global') return readGlobal(context, node, named.global);
  if (named) throw context.typeError(node, `'${node.name}' cannot be assigned to: it is not a variable`);
  throw context.missing(node, 'the variable', node.name);
}

/** The places that `<a, b>` or `x.<A, B>` writes as one. Bitfields make a single slice. */
export function joinedParts(
  context: Context,
  node: syntax.Expression,
  steps: Steps,
): Place[] | Place | undefined {
  if (node.kind === 'joined') {
    const parts = node.items.map((item) => typePlace(context, item, steps));
    for (const part of parts) context.expectType(node, BITS, part.type);
    return parts;
  }
  if (node.kind !== 'fields') return undefined;
  const base = typePlace(context, node.base, steps);
  if (base.type.kind === 'bits') return typeFields(context, node, base) as Place;
  if (base.type.kind !== 'record') throw context.typeError(node, 'this cannot be assigned to');
  return eachField(context, node, () => base) as Place[];
}

/** A place can be evaluated again, so its width is always to be had. */
export function widthOfPlace(context: Context, place: Place): Expression {
  const like = typeLike(context, place);
  return (like.kind === 'bits' && like.width) || measured(place);
}

/** Assigns each part its share of `whole`, the first most significant. */
export function scatter(context: Context, whole: Expression, parts: readonly Place[]): Statement[] {
  const lows: Expression[] = [integer(whole, 0)];
  const widths = parts.map((part) => widthOfPlace(context, part));
  for (let i = parts.length - 1; i > 0; i--) lows.unshift(arithmetic('add', lows[0], widths[i]));
  return parts.map((part, i) =>
    store(
      context,
      part,
      part,
      sliceOf(context, part, whole, [{ form: 'length', first: lows[i], second: widths[i] }]),
    ),
  );
}

function accessorPlace(context: Context, call: syntax.Call, steps: Steps): Place {
  const { params, args } = typeOperands(context, call, 'the getter');
  const operands = {
    params: params.map((each) => steps.pin(each)),
    args: args.map((each) => steps.pin(each)),
  };
  const value = steps.keep(valueOf(context, call, chooseOverload(context, call, ['getter'], operands)));
  const setter = chooseOverload(context, call, ['setter'], { ...operands, args: [...operands.args, value] });
  const write = perform(callWithPlaces(context, call, setter, steps));
  steps.after.unshift(write);
  return value;
}

/** A call whose `&` arguments may be any place, an accessor too. */
export function callWithPlaces(context: Context, call: syntax.Call, binding: Binding, steps: Steps): Call {
  const { byReference } = binding.callee;
  if (byReference.length === 0) return instantiate(context, call, binding).built;
  const args = binding.args.map((arg, i) =>
    byReference.includes(i) ? typePlace(context, call.args[i] ?? call, steps) : arg,
  );
  return instantiate(context, call, { ...binding, args }).built;
}

export function perform(call: Call): Statement {
  return { kind: 'perform', source: call.source, start: call.start, end: call.end, call };
}

/** Assigns a value of the right kind. A declared type is checked; where there is none, the old value sets the shape. */
export function store(context: Context, at: Site, target: Place, given: Expression): Statement {
  const { type } = target;
  const isDeclared =
    target.kind === 'field' ||
    (target.kind === 'global' && target.global.declaration.type !== undefined) ||
    (target.kind === 'local' && target.variable.annotated && type.kind === 'integer');
  const hasShape =
    type.kind === 'bits'
      ? target.kind !== 'slice' && !sameWidth(context, widthOf(context, target), widthOf(context, given))
      : type.kind === 'array' || type.kind === 'tuple';
  const value = isDeclared ? checked(context, type, given) : given;
  const { source, start, end } = at;
  return { kind: 'assign', source, start, end, target, value, checksShape: hasShape && !isDeclared };
}
