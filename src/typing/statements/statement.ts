/** The dispatcher for statements, and the rules that are too short for a file. */
import type * as syntax from '../../parser/ast.js';
import type { Context } from '../context.js';
import { holderOf, owned, sequence } from '../nodes.js';
import type { Block, Point, Statement, StatementOf } from '../tree-statements.js';
import { BOOLEAN } from '../types.js';
import { checked } from '../widths.js';
import { typeAssign } from './assignment.js';
import { typeCase, typeIf } from './branch.js';
import { declareBroken, typeDeclare } from './declaration.js';
import { typeThrow, typeTry } from './exception.js';
import { typeFor } from './for-loop.js';
import { typeProcedureCall } from './perform.js';
import { typeWhile } from './while-loop.js';

export function typeStatements(context: Context, nodes: readonly syntax.Statement[]): Block {
  const before = context.nodeCount;
  const points: Point[] = [];
  const statements = nodes.map((node): Statement => {
    context.nodeCount++;
    points.push(context.point(node, node.kind));
    try {
      return context.settle(typeStatement(context, node));
    } catch (caught) {
      const error = context.defer(node, caught);
      declareBroken(context, node, error);
      return { kind: 'unresolved', ...context.site(node), error };
    }
  });
  const cost = context.stepsSince(before);
  context.nodeCount = before;
  return { statements, points, cost };
}

function typeStatement(context: Context, node: syntax.Statement): Statement {
  switch (node.kind) {
    case 'declare':
      return typeDeclare(context, node);
    case 'assign':
      return typeAssign(context, node);
    case 'perform':
      return typeProcedureCall(context, node.call);
    case 'return':
      return typeReturn(context, node);
    case 'assert':
      return { kind: 'assert', ...context.site(node), test: context.expression(node.test, BOOLEAN) };
    case 'if':
      return typeIf(context, node);
    case 'case':
      return typeCase(context, node);
    case 'for':
      return typeFor(context, node);
    case 'while':
    case 'repeat':
      return typeWhile(context, node);
    case 'throw':
      return typeThrow(context, node);
    case 'try':
      return typeTry(context, node);
    case 'print': {
      const args = node.args.map((arg) => context.expression(arg));
      return { kind: 'print', ...context.site(node), args, newline: node.newline };
    }
    case 'signal':
      return stop(context, node, ...SIGNALS[node.signal](node.detail ?? ''));
    case 'unreachable':
      return stop(context, node, 'runtime', "'unreachable' was reached");
    case 'pass':
    case 'pragma':
      return sequence(context.site(node), []);
  }
}

type Reason = StatementOf<'stop'>['reason'];

const SIGNALS: Record<syntax.SignalName, (detail: string) => [Reason, string]> = {
  undefined: () => ['undefined', ''],
  see: (detail) => ['see', detail],
  unpredictable: () => ['unpredictable', ''],
  implementationDefined: (detail) => [
    'unsupported',
    `the behaviour here is IMPLEMENTATION DEFINED${detail && `: ${detail}`}`,
  ],
};

function stop(context: Context, node: syntax.Statement, reason: Reason, message: string): Statement {
  return { kind: 'stop', ...context.site(node), reason, message };
}

function typeReturn(context: Context, node: Extract<syntax.Statement, { kind: 'return' }>): Statement {
  const result = context.function?.result;
  if (!result !== !node.value)
    throw context.typeError(node, result ? 'a value must be returned' : 'nothing can be returned from here');
  const given = node.value && context.expression(node.value, result);
  // A local dies with its frame, so the caller can have it without a copy.
  const value = given && checked(context, result!, holderOf(given) === 'local' ? given : owned(given));
  return { kind: 'return', source: context.source, start: node.start, end: node.end, value };
}
