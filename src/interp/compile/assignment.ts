/** Declarations and assignments. */
import type { Expression, Statement, TypeNode } from '../../parser/ast.js';
import type { AslError } from '../../parser/diagnostic.js';
import { ZERO_FILLER } from '../../runtime/filler.js';
import type { Value } from '../../runtime/value.js';
import { NO_FRAME, owned, type Exec, type Place, type Run } from '../code.js';
import { located } from '../interruption.js';
import type { VariableTraits } from '../scope.js';
import { accepts, describeType, INTEGER, type Type } from '../types.js';
import { compileSetterCall } from './call.js';
import type { Context } from './context.js';
import { compileExpression, type ExpressionOf } from './expression.js';
import { observedWrite } from './name.js';
import { accessorTarget, compilePlace, Pins } from './place.js';
import { compileType } from './type-code.js';

type Write = Place['write'];
type StatementOf<Kind> = Extract<Statement, { kind: Kind }>;

function storing(context: Context, node: Statement, value: Run, write: Write): Exec {
  const site = context.site(node);
  return (frame) => {
    try {
      write(frame, value(frame));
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

/** Whether a value that is known now can be checked against this type now. */
function isFixed(type: TypeNode | undefined): boolean {
  if (type?.kind === 'bits') return type.width.kind === 'integer';
  return type?.kind !== 'tuple' && type?.kind !== 'typeOf' && !(type?.kind === 'integer' && type.constraints);
}

export function compileDeclare(context: Context, node: StatementOf<'declare'>): Exec {
  const { interpreter } = context;
  const { mutable, startsUnknown } = node;
  const declared = node.type && compileType(context, node.type);
  const code = node.value && compileExpression(context, node.value, declared?.type);
  const { type } = (declared ?? code)!;
  const check = declared?.check;
  const constant =
    !mutable && !context.observer?.statement && isFixed(node.type) ? code?.constant : undefined;
  if (constant !== undefined) check?.(constant, NO_FRAME);
  const write = declaring(context, node.target, {
    type,
    mutable,
    constant,
    check: type.kind === 'integer' ? check : undefined,
  });
  if (!code) {
    const { initial } = declared!;
    return storing(
      context,
      node,
      (frame) => initial(frame, startsUnknown ? interpreter.filler : ZERO_FILLER),
      write,
    );
  }
  const value = owned(code);
  if (node.target.kind !== 'name' || context.observer?.write) {
    return storing(context, node, value, (frame, initial) => {
      check?.(initial, frame);
      write(frame, initial);
    });
  }
  const { slot } = context.scope.innermost!;
  const site = context.site(node.value!);
  return (frame) => {
    try {
      const initial = value(frame);
      if (check !== undefined) check(initial, frame);
      frame[slot] = initial;
    } catch (error) {
      throw located(error, site);
    }
    return undefined;
  };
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

function assigning(context: Context, target: Expression, type: Type, declares: boolean): Write {
  if (target.kind === 'discard') return () => {};
  if (target.kind === 'tuple')
    return unpacking(context, target, type, (item, itemType) => assigning(context, item, itemType, declares));
  if (declares && target.kind === 'name' && isUndeclared(context, target)) {
    const lapsed = context.scope.findLapsed(target.name);
    const slot = lapsed && accepts(lapsed.type, type) ? lapsed.slot : undefined;
    return declaring(context, target, { type, mutable: true, implicit: true }, slot);
  }
  const accessor = accessorTarget(context, target);
  if (accessor) return compileSetterCall(context, accessor, type);
  const pins = new Pins(context);
  const { type: wanted, write } = compilePlace(context, target, pins);
  if (!accepts(wanted, type))
    throw context.typeError(target, `${describeType(type)} cannot be assigned to ${describeType(wanted)}`);
  const { steps } = pins;
  if (steps.length === 0) return write;
  return (frame, value) => {
    for (let i = 0; i < steps.length; i++) steps[i](frame);
    write(frame, value);
  };
}

export function compileAssign(context: Context, node: StatementOf<'assign'>): Exec {
  const code = compileExpression(context, node.value);
  return storing(
    context,
    node,
    owned(code),
    assigning(context, node.target, code.type, node.declares === true),
  );
}
