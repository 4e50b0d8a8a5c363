import type { Catcher } from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import { fail } from '../../runtime/failure.js';
import { spend } from '../../runtime/limits.js';
import { RecordValue } from '../../runtime/value.js';
import { owned, type Code, type Exec, type Frame } from '../code.js';
import { Interruption, isSignal } from '../interruption.js';
import { isUsers } from '../../typing/layer.js';
import { accepts, BOOLEAN, type RecordType, type Type } from '../types.js';
import type { Context } from './context.js';
import { compileExpression } from './expression.js';
import { compileBlock, placed, type StatementOf } from './statement.js';
import { staticType } from './type-code.js';

const ANY_EXCEPTION: Type = { kind: 'exception' };
/** Throwing in JavaScript takes about as long as this many statements. */
const THROW_COST = 200;

/** UNDEFINED and its like, once caught: a record with no fields that is named for its kind. */
interface SignalType extends RecordType {
  readonly signal?: Interruption;
}

function caughtSignal(signal: Interruption): RecordValue {
  const type: SignalType = { kind: 'record', name: signal.kind, fieldNames: [], fields: [], signal };
  return new RecordValue(type, []);
}

export function compileThrow(context: Context, node: StatementOf<'throw'>): Exec {
  const value = owned(compileExpression(context, node.value, ANY_EXCEPTION)).run;
  const site = context.site(node);
  return placed(context, node, (frame) => {
    const thrown = value(frame) as RecordValue;
    spend(THROW_COST);
    const { name, signal } = thrown.shape as SignalType;
    if (signal) throw signal;
    const interruption = new Interruption('runtime', `the exception ${name} is not caught`, site);
    interruption.thrown = thrown;
    throw interruption;
  });
}

/** What a catcher with no type has caught is known only as it runs. A field of it takes its type from the user's records. */
export function compileExceptionField(context: Context, at: Span, base: Code, name: string): Code {
  const { library } = context;
  const [type] = library.layers
    .filter(isUsers)
    .flatMap((layer) => layer.definitions().flatMap((parse) => parse()))
    .flatMap((entry) => (entry.declaration.kind === 'type' ? [library.declaredType(entry).type] : []))
    .flatMap((record) => fieldType(record, name) ?? []);
  if (!type) throw context.typeError(at, `no record has a field '${name}'`);
  return {
    type,
    holder: base.holder,
    run(frame) {
      const caught = base.run(frame) as RecordValue;
      const actual = fieldType(caught.shape as RecordType, name);
      return actual && accepts(type, actual)
        ? caught.get(name)!
        : fail(`what was caught, ${caught.shape.name}, has no such field '${name}'`);
    },
  };
}

function fieldType(type: Type, name: string): Type | undefined {
  return type.kind === 'record' ? type.fields[type.fieldNames.indexOf(name)]?.type : undefined;
}

interface Handler {
  takes(thrown: RecordValue, frame: Frame): boolean;
  readonly body: Exec;
}

function compileCatcher(context: Context, catcher: Catcher): Handler {
  return context.scope.block(() => {
    const type = catcher.type ? staticType(context, catcher.type) : ANY_EXCEPTION;
    const { scope } = context;
    const slot =
      catcher.name === undefined
        ? scope.temporary()
        : scope.declare(catcher.name, { type, mutable: false }).slot;
    const guard = catcher.guard && compileExpression(context, catcher.guard, BOOLEAN).run;
    return {
      takes(thrown, frame) {
        if (!accepts(type, thrown.shape as RecordType)) return false;
        frame[slot] = thrown;
        return !guard || guard(frame) === true;
      },
      body: compileBlock(context, catcher.body),
    };
  });
}

export function compileTry(context: Context, node: StatementOf<'try'>): Exec {
  const body = compileBlock(context, node.body);
  const handlers = node.catchers.map((catcher) => compileCatcher(context, catcher));
  return placed(context, node, (frame) => {
    try {
      return body(frame);
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      spend(THROW_COST);
      const thrown = node.catchesSignals && isSignal(error.kind) ? caughtSignal(error) : error.thrown;
      const handler = thrown && handlers.find(({ takes }) => takes(thrown, frame));
      if (!handler) throw error;
      return handler.body(frame);
    }
  });
}
