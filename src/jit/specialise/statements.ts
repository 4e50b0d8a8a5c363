import type { Block, Statement, StatementOf } from '../../typing/tree-statements.js';
import type { Symbolic } from '../fold/symbolic.js';
import { Fallback, Redirection } from '../residual/fallback.js';
import { eachTermIn, isDynamic, type Test } from '../residual/term.js';
import { call, leaveCall } from './calls.js';
import type { Specialiser } from './context.js';
import { matches } from './expressions.js';
import { conditionalLoop, forLoop } from './loops.js';
import { choice, fork } from './paths.js';
import { assign } from './places.js';

const goOn = (): boolean => true;

export function specialiseBlock(s: Specialiser, { statements, cost }: Block): boolean {
  s.cost += cost;
  if (!runFrom(s, statements, 0)) return false;
  // What has gone out of scope need not be merged with other paths.
  for (const statement of statements)
    if (statement.kind === 'declare' && statement.variable.storage !== 'implicit')
      s.path.frame[statement.variable.slot] = undefined;
  return true;
}

function runFrom(s: Specialiser, statements: readonly Statement[], start: number): boolean {
  for (let i = start; i < statements.length; i++) {
    const statement = statements[i];
    const forks = statement.kind === 'if' || statement.kind === 'case';
    if (forks && s.lessons.keptApart.has(statement))
      return s.statement(statement, () => runFrom(s, statements, i + 1));
    if (!s.statement(statement, goOn)) return false;
  }
  return true;
}

function named(value: Symbolic, name: string): Symbolic {
  if (isDynamic(value) && !('pieces' in value && value.pieces.length > 1))
    eachTermIn(value, (term) => (term.name ??= name));
  return value;
}

export function specialiseStatement(s: Specialiser, node: Statement, rest: () => boolean): boolean {
  switch (node.kind) {
    case 'declare': {
      const { slot, name, storage } = node.variable;
      const value = s.value(node.value);
      s.path.frame[slot] = storage === 'temporary' ? value : named(value, name);
      return true;
    }
    case 'assign': {
      const value = s.value(node.value);
      assign(
        s,
        node.target,
        node.target.kind === 'local' ? named(value, node.target.variable.name) : value,
        node.checksShape,
      );
      return true;
    }
    case 'perform':
      call(s, node.call);
      return true;
    case 'sequence':
      return runFrom(s, node.steps, 0);
    case 'return':
      return leaveCall(s, node.value && s.value(node.value));
    case 'assert':
      s.code.guard(s.value(node.test) as Test);
      return true;
    case 'if':
      return branches(s, node, 0, rest);
    case 'case':
      return arms(s, node, s.value(node.value), 0, rest);
    case 'for':
      return forLoop(s, node);
    case 'while':
    case 'repeat':
      return conditionalLoop(s, node);
    case 'try':
      // Whatever throws is left to the tree-walker, so no catcher can be reached.
      return s.block(node.body);
    case 'print':
      s.outside.print(
        node.args.map((arg) => s.value(arg)),
        node.newline,
      );
      return true;
    case 'throw':
      throw new Fallback('an exception');
    case 'stop':
      if (node.reason === 'see') throw new Redirection(node.message);
      throw new Fallback(
        node.message || node.reason,
        node.reason === 'undefined' ? 'Undefined();' : undefined,
      );
    case 'unresolved':
      throw new Fallback(node.error.message);
  }
}

function branches(s: Specialiser, node: StatementOf<'if'>, index: number, rest: () => boolean): boolean {
  if (index === node.branches.length) return s.block(node.otherwise) && rest();
  const { test, body } = node.branches[index];
  return fork(
    s,
    s.value(test) as Test,
    () => s.block(body) && rest(),
    () => branches(s, node, index + 1, rest),
    node,
  );
}

function arms(
  s: Specialiser,
  node: StatementOf<'case'>,
  value: Symbolic,
  first: number,
  rest: () => boolean,
): boolean {
  for (let index = first; index < node.arms.length; index++) {
    const { pattern, guard, body } = node.arms[index];
    const fits = matches(s, value, pattern);
    const test = guard
      ? (choice(
          s,
          fits,
          () => s.value(guard),
          () => false,
        ) as Test)
      : fits;
    if (test !== false)
      return fork(
        s,
        test,
        () => s.block(body) && rest(),
        () => arms(s, node, value, index + 1, rest),
        node,
      );
  }
  throw new Fallback('a case with no arm for its value');
}
