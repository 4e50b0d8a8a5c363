import type { SignalName, Statement } from '../../parser/ast.js';
import { textOf, type Span } from '../../parser/source.js';
import { spend } from '../../runtime/limits.js';
import { format } from '../../runtime/value.js';
import { NOTHING, owned, remainingCheck, type Code, type Exec, type Frame } from '../code.js';
import { Interruption, located } from '../interruption.js';
import type { Point } from '../observer.js';
import { BOOLEAN } from '../types.js';
import { compileAssign, compileDeclare, declareBroken } from './assignment.js';
import { compileCase, compileIf } from './branch.js';
import { compileProcedureCall } from './call.js';
import type { Context } from './context.js';
import { compileThrow, compileTry } from './exception.js';
import { compileExpression } from './expression.js';
import { compileFor, compileLoop } from './loop.js';

export type StatementOf<Kind> = Extract<Statement, { kind: Kind }>;

/** Unrolled, because the processor predicts each call of a step far better than one call in a loop. */
export function sequence(all: Exec[]): Exec {
  const steps = all.filter((step) => step !== NOTHING);
  const count = steps.length;
  const [a, b, c, d, e, f] = steps;
  if (count <= 1) return a ?? NOTHING;
  if (count > 6) {
    const size = Math.max(6, Math.ceil(count / 6));
    return sequence(
      Array.from({ length: Math.ceil(count / size) }, (_, i) =>
        sequence(steps.slice(i * size, (i + 1) * size)),
      ),
    );
  }
  return (frame) => {
    let result = a(frame);
    if (result !== undefined) return result;
    if ((result = b(frame)) !== undefined || count === 2) return result;
    if ((result = c(frame)) !== undefined || count === 3) return result;
    if ((result = d(frame)) !== undefined || count === 4) return result;
    if ((result = e(frame)) !== undefined || count === 5) return result;
    return f(frame);
  };
}

/** What they declare stays in scope. */
export function compileStatements(context: Context, statements: Statement[]): Exec {
  return sequence(statements.map((statement) => compileStatement(context, statement)));
}

export function compileBlock(context: Context, statements: Statement[]): Exec {
  return context.scope.block(() => compileStatements(context, statements));
}

/** Tells the observer, if there is one, that execution has come to `at`. */
export function arrival(
  context: Context,
  at: Span,
  kind: Statement['kind'],
): ((frame: Frame) => void) | undefined {
  const { observer } = context;
  if (!observer?.statement) return undefined;
  const point: Point = { site: context.site(at), kind, variables: context.scope.innermost };
  return (frame) => observer.statement?.(point, frame);
}

/** Gives a place to any failure in `run` that has none yet. */
export function placed<T>(context: Context, at: Span, run: (frame: Frame) => T): (frame: Frame) => T {
  const site = context.site(at);
  return (frame) => {
    try {
      return run(frame);
    } catch (error) {
      throw located(error, site);
    }
  };
}

function compileStatement(context: Context, node: Statement): Exec {
  context.nodeCount++;
  const arrive = arrival(context, node, node.kind);
  const run = context.deferring(
    node,
    () => compileAny(context, node),
    (fail, error): Exec => {
      declareBroken(context, node, error);
      return fail;
    },
  );
  if (!arrive) return run;
  return (frame) => {
    arrive(frame);
    return run(frame);
  };
}

function compileAny(context: Context, node: Statement): Exec {
  switch (node.kind) {
    case 'declare':
      return compileDeclare(context, node);
    case 'assign':
      return compileAssign(context, node);
    case 'perform':
      return compileProcedureCall(context, node.call);
    case 'return':
      return compileReturn(context, node);
    case 'assert':
      return compileAssert(context, node);
    case 'if':
      return compileIf(context, node);
    case 'case':
      return compileCase(context, node);
    case 'for':
      return compileFor(context, node);
    case 'while':
    case 'repeat':
      return compileLoop(context, node);
    case 'throw':
      return compileThrow(context, node);
    case 'try':
      return compileTry(context, node);
    case 'print':
      return compilePrint(context, node);
    case 'signal':
      return raising(context, node, ...SIGNALS[node.signal](node.detail ?? ''));
    case 'unreachable':
      return raising(context, node, 'runtime', "'unreachable' was reached");
    case 'pass':
    case 'pragma':
      return NOTHING;
  }
}

const SIGNALS: Record<SignalName, (detail: string) => [Interruption['kind'], string]> = {
  undefined: () => ['undefined', ''],
  see: (detail) => ['see', detail],
  unpredictable: () => ['unpredictable', ''],
  implementationDefined: (detail) => [
    'unsupported',
    `the behaviour here is IMPLEMENTATION DEFINED${detail && `: ${detail}`}`,
  ],
};

function raising(context: Context, at: Span, kind: Interruption['kind'], message: string): Exec {
  const site = context.site(at);
  return () => {
    throw new Interruption(kind, message, site);
  };
}

function compileReturn(context: Context, node: StatementOf<'return'>): Exec {
  if (!context.result !== !node.value) {
    throw context.typeError(
      node,
      context.result ? 'a value must be returned' : 'nothing can be returned from here',
    );
  }
  return node.value ? compileReturned(context, node).run : () => null;
}

/** The value of a `return` that has one, checked against the declared result. */
export function compileReturned(context: Context, node: StatementOf<'return'>): Code {
  const given = compileExpression(context, node.value!, context.result!.type);
  const check = remainingCheck(context.result, given);
  // A local dies with its frame, so the caller can have it without a copy.
  const code = given.holder === 'local' ? { ...given, holder: undefined } : owned(given);
  const placesItself = node.value!.kind === 'call' || node.value!.kind === 'binary';
  if (!check && (placesItself || code.constant !== undefined || code.slot !== undefined)) return code;
  const value = code.run;
  const site = context.site(node.value!);
  return {
    type: code.type,
    run(frame) {
      try {
        const returned = value(frame);
        if (check !== undefined) check(returned, frame);
        return returned;
      } catch (error) {
        throw located(error, site);
      }
    },
  };
}

function compileAssert(context: Context, node: StatementOf<'assert'>): Exec {
  const { run: test, constant } = compileExpression(context, node.test, BOOLEAN);
  if (constant === true) return NOTHING;
  const site = context.site(node.test);
  return (frame) => {
    try {
      if (test(frame)) return undefined;
    } catch (error) {
      throw located(error, site);
    }
    throw new Interruption('runtime', `assertion failed: ${textOf(site).replace(/\s+/g, ' ')}`, site);
  };
}

function compilePrint(context: Context, node: StatementOf<'print'>): Exec {
  const args = node.args.map((arg) => compileExpression(context, arg).run);
  const { options } = context.interpreter;
  return placed(context, node, (frame) => {
    const text = args.map((arg) => format(arg(frame))).join('') + (node.newline ? '\n' : '');
    spend(20 + text.length);
    options.print?.(text);
    return undefined;
  });
}
