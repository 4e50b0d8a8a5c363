/** Reading and writing what a bare name stands for. */
import type { Call } from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import type { Bits } from '../../runtime/bits.js';
import { fail } from '../../runtime/failure.js';
import { checkSameShape } from '../../runtime/value.js';
import { constant, newTerm, slotCode, type Code, type Place, type Run, type Term } from '../code.js';
import type { Global } from '../global.js';
import type { Variable } from '../scope.js';
import { compileValueCall } from './call.js';
import type { Context } from './context.js';
import type { ExpressionOf } from './expression.js';

type Name = ExpressionOf<'name'>;

export function accessorCall({ start, end }: Span, name: string, args: Call['args'] = []): Call {
  return { kind: 'call', start, end, name, params: [], args, widthLast: true };
}

export function findVariable(context: Context, name: string): Variable | undefined {
  const variable = context.scope.find(name);
  if (variable?.broken) throw variable.broken;
  return variable;
}

export function compileName(context: Context, node: Name): Code {
  const variable = findVariable(context, node.name);
  if (variable) return readVariable(context, variable);
  const named = context.library.value(node.name, node.orGetter);
  if (named?.kind === 'label') return constant(named.type, named.label);
  if (named?.kind === 'global') return readGlobal(context, named.global);
  const lapsed = context.scope.findLapsed(node.name);
  if (lapsed) return readLapsed(context, lapsed);
  if (named) return compileValueCall(context, accessorCall(node, node.name), ['getter', 'function']);
  throw context.missing(node, 'the name', node.name);
}

function observedRead(context: Context, variable: Variable | Global, read: Run): Run {
  const { observer } = context;
  if (!observer?.read) return read;
  return (frame) => {
    const value = read(frame);
    observer.read?.(variable, value, frame);
    return value;
  };
}

export function observedWrite(
  context: Context,
  variable: Variable | Global,
  write: Place['write'],
): Place['write'] {
  const { observer } = context;
  if (!observer?.write) return write;
  return (frame, value) => {
    write(frame, value);
    observer.write?.(variable, value, frame);
  };
}

/** A term for a variable that the program cannot change. A debugger can, so under one there is none. */
export function stableTerm(context: Context, known?: Term): Term | undefined {
  return context.observer?.statement ? undefined : (known ?? newTerm());
}

function readVariable(context: Context, variable: Variable): Code {
  const { type, slot, term, width, alias } = variable;
  if (alias) return typeof alias.width === 'number' || width === undefined ? alias : { ...alias, width };
  if (variable.constant !== undefined) return constant(type, variable.constant);
  const code = slotCode(type, slot, { holder: variable.isArgument ? 'caller' : 'local', term, width });
  return context.observer?.read
    ? { ...code, slot: undefined, run: observedRead(context, variable, code.run) }
    : code;
}

function readLapsed(context: Context, variable: Variable): Code {
  const { type, slot, name, broken } = variable;
  if (broken) throw broken;
  const read: Run = (frame) =>
    frame[slot] ?? fail(`'${name}' is read, but the block that assigns it has not run`);
  return { type, run: observedRead(context, variable, read), holder: 'local' };
}

function readGlobal(context: Context, global: Global): Code {
  if (global.constant !== undefined) return constant(global.type, global.constant);
  return {
    type: global.type,
    run: observedRead(context, global, () => global.get()),
    holder: 'global',
    width: global.width,
  };
}

function assignable(context: Context, node: Name, { mutable }: Variable | Global): void {
  if (!mutable) throw context.typeError(node, `'${node.name}' cannot be assigned to: it is not a variable`);
}

export function variablePlace(context: Context, node: Name, variable: Variable): Place {
  assignable(context, node, variable);
  variable.assigned = true;
  return {
    type: variable.type,
    read: readVariable(context, variable).run,
    write: observedWrite(context, variable, variableWriter(variable)),
    inPlace: !context.observer?.write,
    width: variable.width,
    slot: context.observer || variable.check || variable.alias ? undefined : variable.slot,
  };
}

function variableWriter({ type, slot, check }: Variable): Place['write'] {
  if (type.kind === 'bits') {
    return (frame, value) => {
      if ((frame[slot] as Bits).width !== (value as Bits).width) checkSameShape(frame[slot], value);
      frame[slot] = value;
    };
  }
  if (check || type.kind === 'array' || type.kind === 'tuple') {
    return (frame, value) => {
      checkSameShape(frame[slot], value);
      check?.(value, frame);
      frame[slot] = value;
    };
  }
  return (frame, value) => {
    frame[slot] = value;
  };
}

export function globalPlace(context: Context, node: Name, global: Global): Place {
  assignable(context, node, global);
  const { type, check } = global;
  const write: Place['write'] = (frame, value) => {
    if (check) check(value, frame);
    else if (type.kind === 'bits' || type.kind === 'array' || type.kind === 'tuple')
      checkSameShape(global.get(), value);
    global.set(value);
  };
  return {
    type,
    read: readGlobal(context, global).run,
    write: observedWrite(context, global, write),
    inPlace: !context.observer?.write,
  };
}
