/** `if` and `case`. */
import type { Statement } from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import { budget } from '../../runtime/limits.js';
import { format } from '../../runtime/value.js';
import { NOTHING, type Code, type Exec } from '../code.js';
import { Interruption, located } from '../interruption.js';
import { BOOLEAN } from '../types.js';
import type { Context } from './context.js';
import { compileExpression, compileLazily } from './expression.js';
import { compilePattern, type Matcher } from './pattern.js';
import { arrival, compileBlock, type StatementOf } from './statement.js';

/** For each arm of one statement, its body with a word to the observer first. */
function armReporter(context: Context, at: Span): (arm: number, body: Exec) => Exec {
  const { observer } = context;
  if (!observer?.branch) return (_, body) => body;
  const site = context.site(at);
  return (arm, body) => (frame) => {
    observer.branch?.(site, arm);
    return body(frame);
  };
}

const LONG_ARM_NODES = 80;

/** A short arm is charged to the loop or call around it, taken or not. A long one pays its own way. */
function compileArm(context: Context, statements: Statement[]): Exec {
  const before = context.nodeCount;
  const body = compileBlock(context, statements);
  if (context.nodeCount - before < LONG_ARM_NODES) return body;
  const steps = context.stepsSince(before);
  context.nodeCount = before;
  return (frame) => {
    budget.steps -= steps;
    return body(frame);
  };
}

export function compileIf(context: Context, node: StatementOf<'if'>): Exec {
  const reported = armReporter(context, node);
  const arms: { test: Code; body: Exec; at: Span }[] = [];
  let otherwise: Exec | undefined;
  for (const [i, branch] of node.branches.entries()) {
    const arrive = i > 0 ? arrival(context, branch, 'if') : undefined;
    const test = compileLazily(context, branch.test, BOOLEAN);
    const known = context.prunes && !arrive ? test.constant : undefined;
    if (known === false) continue;
    const body = reported(i, compileArm(context, branch.body));
    if (known === true) {
      otherwise = body;
      break;
    }
    arms.push({
      test: arrive ? { type: BOOLEAN, run: (frame) => (arrive(frame), test.run(frame)) } : test,
      body,
      at: branch.test,
    });
  }
  otherwise ??= reported(node.branches.length, compileArm(context, node.otherwise ?? []));
  return arms.reduceRight((rest, { test, body, at }) => choosing(context, at, test, body, rest), otherwise);
}

function choosing(context: Context, at: Span, condition: Code, then: Exec, otherwise: Exec): Exec {
  const { run: test, slot = -1 } = condition;
  const site = context.site(at);
  const hasElse = otherwise !== NOTHING;
  return (frame) => {
    let passed;
    try {
      passed = slot < 0 ? test(frame) : frame[slot];
    } catch (error) {
      throw located(error, site);
    }
    if (passed === true) return then(frame);
    return hasElse ? otherwise(frame) : undefined;
  };
}

export function compileCase(context: Context, node: StatementOf<'case'>): Exec {
  const { type, run } = compileExpression(context, node.value);
  const reported = armReporter(context, node);
  const tests = node.arms.map((arm): Matcher => {
    const matches = context.deferring(
      arm.pattern,
      () => compilePattern(context, arm.pattern, type),
      (fail): Matcher => fail,
    );
    const guard = arm.guard && compileLazily(context, arm.guard, BOOLEAN).run;
    return guard ? (value, frame) => matches(value, frame) && guard(frame) === true : matches;
  });
  const bodies = node.arms.map((arm, i) => reported(i, compileArm(context, arm.body)));
  const site = context.site(node.value);
  return (frame) => {
    let arm = 0;
    try {
      const value = run(frame);
      while (arm < tests.length && !tests[arm](value, frame)) arm++;
      if (arm === tests.length) throw new Interruption('runtime', `no 'when' matches ${format(value)}`, site);
    } catch (error) {
      throw located(error, site);
    }
    return bodies[arm](frame);
  };
}
