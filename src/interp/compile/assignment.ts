/** Declarations and assignments. */
import type { Expression, Statement } from '../../parser/ast.js';
import type { AslError } from '../../parser/diagnostic.js';
import type { Span } from '../../parser/source.js';
import { ZERO_FILLER } from '../../runtime/filler.js';
import type { Value } from '../../runtime/value.js';
import {
  folded,
  NOTHING,
  Operand,
  owned,
  remainingCheck,
  sameTerm,
  type Check,
  type Code,
  type Exec,
  type Place,
  type TypeCode,
} from '../code.js';
import { located } from '../interruption.js';
import type { VariableTraits } from '../scope.js';
import { accepts, describeType, INTEGER, type Type } from '../types.js';
import { compileSetterWrite } from './call.js';
import type { Context } from './context.js';
import { compileExpression, type ExpressionOf } from './expression.js';
import { observedWrite, stableTerm } from './name.js';
import { accessorTarget, compilePlace, Pins } from './place.js';
import type { StatementOf } from './statement.js';
import { compileType } from './type-code.js';

type Write = Place['write'];
type Target = Pick<Place, 'write' | 'slot'>;

function storing(context: Context, at: Span, code: Code, write: Write): Exec {
  const site = context.site(at);
  const value = new Operand(code);
  return (frame) => {
    try {
      write(frame, value.get(frame));
    } catch (error) {
      throw located(error, site);
    }
    return undefined;
  };
}

function storingInSlot(context: Context, at: Span, code: Code, slot: number, check?: Check): Exec {
  const site = context.site(at);
  const { run, slot: from = -1 } = code;
  return (frame) => {
    try {
      const stored = from < 0 ? run(frame) : frame[from];
      if (check !== undefined) check(stored, frame);
      frame[slot] = stored;
    } catch (error) {
      throw located(error, site);
    }
    return undefined;
  };
}

function unpacking(
  context: Context,
  target: ExpressionOf<'tuple'>,
  type: Type,
  each: (item: Expression, type: Type) => Write,
): Write {
  if (type.kind !== 'tuple' || type.items.length !== target.items.length) {
    throw context.typeError(
      target,
      `${describeType(type)} cannot be unpacked into ${target.items.length} places`,
    );
  }
  const writes = target.items.map((item, i) => each(item, type.items[i]));
  return (frame, value) => {
    for (let i = 0; i < writes.length; i++) writes[i](frame, (value as Value[])[i]);
  };
}

function declaring(context: Context, target: Expression, traits: VariableTraits, slot?: number): Write {
  if (target.kind === 'discard') return () => {};
  if (target.kind === 'tuple') {
    return unpacking(context, target, traits.type, (item, type) =>
      declaring(context, item, { type, mutable: traits.mutable }),
    );
  }
  if (target.kind !== 'name') throw context.typeError(target, 'only a name can be declared');
  const variable = context.scope.declare(target.name, traits, slot);
  const home = variable.slot;
  return observedWrite(context, variable, (frame, value) => {
    frame[home] = value;
  });
}

function initialValue({ interpreter }: Context, declared: TypeCode, startsUnknown = false): Code {
  const { type, initial, width } = declared;
  const code: Code = {
    type,
    width,
    run: (frame) => initial(frame, startsUnknown ? interpreter.filler : ZERO_FILLER),
  };
  const isPlain = type.kind !== 'tuple' && (!declared.check || declared.fixed === true);
  return isPlain && !startsUnknown ? folded(code, []) : code;
}

export function compileDeclare(context: Context, node: StatementOf<'declare'>): Exec {
  const { mutable, target } = node;
  const declared = node.type && compileType(context, node.type);
  const code = node.value
    ? owned(compileExpression(context, node.value, declared?.type))
    : initialValue(context, declared!, node.startsUnknown);
  const { type } = declared ?? code;
  const check = node.value && remainingCheck(declared, code);
  const isInteger = type.kind === 'integer';
  const write = declaring(context, target, {
    type,
    mutable,
    constant: mutable || check || context.observer?.statement ? undefined : code.constant,
    term: isInteger && !mutable ? stableTerm(context, code.term) : undefined,
    width: declared?.width ?? code.width,
    check: isInteger ? declared?.check : undefined,
  });
  if (target.kind !== 'name' || context.observer?.write) {
    return storing(
      context,
      node,
      code,
      check ? (frame, value) => (check(value, frame), write(frame, value)) : write,
    );
  }
  const { slot, constant } = context.scope.innermost!;
  // Outside a function the slot is filled even so, for those who look at the frame afterwards.
  if (constant !== undefined && context.callers.length > 0) return NOTHING;
  return storingInSlot(context, node.value ?? node, code, slot, check);
}

/** After a declaration that cannot be resolved, its names repeat its error and raise no new ones. */
export function declareBroken(context: Context, node: Statement, broken: AslError): void {
  const declare = (target: Expression): void => {
    if (target.kind === 'tuple') target.items.forEach(declare);
    if (target.kind !== 'name' || (node.kind === 'assign' && !isUndeclared(context, target))) return;
    context.scope.declare(target.name, {
      type: INTEGER,
      mutable: true,
      broken,
      implicit: node.kind === 'assign',
    });
  };
  if (node.kind === 'declare' || (node.kind === 'assign' && node.declares)) declare(node.target);
}

function isUndeclared(context: Context, { name }: ExpressionOf<'name'>): boolean {
  if (context.scope.find(name)) return false;
  const isStorage = (layer: (typeof context.library.layers)[number]): boolean =>
    layer
      .find(name)
      .some(({ declaration }) =>
        declaration.kind === 'function'
          ? declaration.role === 'setter' && declaration.args.length === 1
          : declaration.kind === 'global',
      );
  return !context.library.layers.some(isStorage);
}

function assigning(
  context: Context,
  target: Expression,
  value: Pick<Code, 'type' | 'width'>,
  declares: boolean,
): Target {
  const { type, width } = value;
  if (target.kind === 'discard') return { write: () => {} };
  if (target.kind === 'tuple') {
    return {
      write: unpacking(
        context,
        target,
        type,
        (item, itemType) => assigning(context, item, { type: itemType }, declares).write,
      ),
    };
  }
  if (declares && target.kind === 'name' && isUndeclared(context, target)) {
    const lapsed = context.scope.findLapsed(target.name);
    const slot = lapsed && accepts(lapsed.type, type) ? lapsed.slot : undefined;
    return { write: declaring(context, target, { type, width, mutable: true, implicit: true }, slot) };
  }
  const accessor = accessorTarget(context, target);
  if (accessor) return { write: compileSetterWrite(context, accessor, value) };
  const pins = new Pins(context);
  const place = compilePlace(context, target, pins);
  if (!accepts(place.type, type)) {
    throw context.typeError(
      target,
      `${describeType(type)} cannot be assigned to ${describeType(place.type)}`,
    );
  }
  const { steps } = pins;
  const hasShape =
    type.kind === 'array' || type.kind === 'tuple' || (type.kind === 'bits' && !sameTerm(width, place.width));
  if (steps.length === 0) return { write: place.write, slot: hasShape ? undefined : place.slot };
  return {
    write(frame, assigned) {
      for (let i = 0; i < steps.length; i++) steps[i](frame);
      place.write(frame, assigned);
    },
  };
}

export function compileAssign(context: Context, node: StatementOf<'assign'>): Exec {
  const code = owned(compileExpression(context, node.value));
  const { write, slot } = assigning(context, node.target, code, node.declares === true);
  return slot === undefined ? storing(context, node, code, write) : storingInSlot(context, node, code, slot);
}
