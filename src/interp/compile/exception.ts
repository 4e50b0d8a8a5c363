import type { Catcher } from '../../parser/ast.js';
import { spend } from '../../runtime/limits.js';
import type { RecordValue } from '../../runtime/value.js';
import { owned, type Exec, type Frame } from '../code.js';
import { Interruption } from '../interruption.js';
import { accepts, BOOLEAN, type RecordType, type Type } from '../types.js';
import type { Context } from './context.js';
import { compileExpression } from './expression.js';
import { compileBlock, placed, type StatementOf } from './statement.js';
import { staticType } from './type-code.js';

const ANY_EXCEPTION: Type = { kind: 'exception' };
/** Throwing in JavaScript takes about as long as this many statements. */
const THROW_COST = 200;

export function compileThrow(context: Context, node: StatementOf<'throw'>): Exec {
  const value = owned(compileExpression(context, node.value, ANY_EXCEPTION)).run;
  const site = context.site(node);
  return placed(context, node, (frame) => {
    const thrown = value(frame) as RecordValue;
    spend(THROW_COST);
    const interruption = new Interruption(
      'runtime',
      `the exception ${thrown.shape.name} is not caught`,
      site,
    );
    interruption.thrown = thrown;
    throw interruption;
  });
}

interface Handler {
  takes(thrown: RecordValue, frame: Frame): boolean;
  readonly body: Exec;
}

function compileCatcher(context: Context, catcher: Catcher, thrownTypes: Type): Handler {
  return context.scope.block(() => {
    const type = catcher.type ? staticType(context, catcher.type) : thrownTypes;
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

/** ASL0 catches without naming a type: its exceptions are all of the record `__Exception`, where that is declared. */
export function compileTry(context: Context, node: StatementOf<'try'>): Exec {
  const body = compileBlock(context, node.body);
  const untyped = context.library.type('__Exception')?.type ?? ANY_EXCEPTION;
  const handlers = node.catchers.map((catcher) => compileCatcher(context, catcher, untyped));
  return placed(context, node, (frame) => {
    try {
      return body(frame);
    } catch (error) {
      const thrown = error instanceof Interruption ? error.thrown : undefined;
      const handler = thrown && handlers.find(({ takes }) => takes(thrown, frame));
      if (!handler) throw error;
      return handler.body(frame);
    }
  });
}
