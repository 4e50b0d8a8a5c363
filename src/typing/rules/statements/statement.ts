/** The dispatcher for statements, and the rules that are too short for a file. */
import type { Block, Statement, StatementOf } from '../../tree-statements.js';
import type { Rules } from '../context.js';
import { checkPattern } from '../expressions/patterns.js';
import { expectType } from '../types/expectation.js';
import { describe, isSingular, UNKNOWN } from '../types/static-type.js';
import { checkAssign } from './assignment.js';
import { checkDeclare } from './declaration.js';
import { checkThrow, checkTry } from './exception.js';
import { checkFor } from './for-loop.js';
import { checkPragmaAt } from './pragma.js';
import { checkWhile } from './while-loop.js';

export function checkStatements(rules: Rules, { statements, points }: Block): void {
  statements.forEach((statement, i) =>
    points[i]?.kind === 'pragma' ? checkPragmaAt(rules, points[i]) : checkStatement(rules, statement),
  );
}

function checkStatement(rules: Rules, node: Statement): void {
  switch (node.kind) {
    case 'declare':
      return checkDeclare(rules, node);
    case 'assign':
      return checkAssign(rules, node);
    case 'perform':
      return void rules.expression(node.call);
    case 'sequence':
      return node.steps.forEach((step) => checkStatement(rules, step));
    case 'return':
      return (
        node.value &&
        expectType(rules, 'SReturn', node.value, rules.expression(node.value), rules.result ?? UNKNOWN)
      );
    case 'assert':
      return void rules.require('readonly', 'an assertion', node, () => rules.expression(node.test));
    case 'if':
      for (const { test, body } of node.branches) {
        rules.expression(test);
        rules.block(body);
      }
      return rules.block(node.otherwise);
    case 'case':
      return checkCase(rules, node);
    case 'for':
      return checkFor(rules, node);
    case 'while':
    case 'repeat':
      return checkWhile(rules, node);
    case 'throw':
      return checkThrow(rules, node);
    case 'try':
      return checkTry(rules, node);
    case 'print':
      return checkPrint(rules, node);
  }
}

function checkCase(rules: Rules, { value, arms }: StatementOf<'case'>): void {
  const type = rules.expression(value);
  for (const { pattern, guard, body } of arms) {
    checkPattern(rules, pattern, type);
    if (guard) rules.expression(guard);
    rules.block(body);
  }
}

/** TypingRule.SPrint. */
function checkPrint(rules: Rules, node: StatementOf<'print'>): void {
  rules.effects.add('acts', node);
  for (const arg of node.args) {
    const type = rules.expression(arg);
    if (!isSingular(type))
      rules.report('SPrint', arg, `${describe(type)} cannot be printed`, 'print its parts one by one');
  }
}
