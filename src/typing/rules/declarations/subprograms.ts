/** TypingRule.AnnotateFuncSig and Subprogram: functions, getters and setters. */
import type { Body } from '../../tree-statements.js';
import type { Callable, Variable } from '../../tree.js';
import type { Binding, Rules, Signature } from '../context.js';
import { bindingOf } from '../expressions/evaluable.js';
import { notePragmas } from '../statements/pragma.js';
import { declareLocal } from '../statements/shadowing.js';
import { checkLimit } from '../statements/while-loop.js';
import { exactly } from '../symbolic/domain.js';
import { INTEGER, integerIn } from '../types/static-type.js';
import { checkControlFlow } from './control-flow.js';
import { checkParameterList } from './parameter-list.js';

export function checkSignature(rules: Rules, callable: Callable): Signature {
  const { parameters, args, result } = callable;
  return withinQualifier(rules, callable, () => {
    for (const each of parameters) declareLocal(rules, each, parameterBinding(rules, each));
    // In ASL0 a width may name a later argument.
    const integers = args.filter(({ type }) => rules.isLenient && type.kind === 'integer');
    for (const each of new Set([...integers, ...args]))
      declareLocal(rules, each, bindingOf(rules, each.name, rules.type(each.type)));
    checkParameterList(rules, callable);
    return { bindings: rules.bindings, result: result && rules.type(result) };
  });
}

/** TypingRule.AnnotateOneParam: a parameter with no constraint has the type of just its own value. */
function parameterBinding(rules: Rules, { name, type: written, site }: Variable): Binding {
  const type = rules.type(written);
  if (type.kind === 'integer' && type.domain) return bindingOf(rules, name, type);
  if (type.kind !== 'integer' || type.name !== undefined)
    rules.report(
      'AnnotateOneParam',
      site!,
      `the parameter '${name}' must be 'integer' or a constrained integer`,
    );
  const { term } = bindingOf(rules, name, INTEGER);
  return { type: integerIn(exactly(term())), term };
}

export function checkBody(rules: Rules, callable: Callable, { block, recursionLimit }: Body): void {
  const { bindings, result } = rules.definitions.signature(callable);
  for (const [variable, binding] of bindings) {
    rules.bindings.set(variable, binding);
    rules.visible.add(variable.name);
  }
  rules.result = result;
  notePragmas(rules, callable.site.source, callable.declaration.body);
  withinQualifier(rules, callable, () => {
    checkLimit(rules, recursionLimit);
    rules.block(block);
  });
  checkControlFlow(rules, callable, block);
}

/** TypingRule.CheckSubprogramPurity. */
function withinQualifier<T>(
  rules: Rules,
  { name, site, declaration: { qualifier } }: Callable,
  check: () => T,
): T {
  if (qualifier !== 'pure' && qualifier !== 'readonly') return check();
  return rules.require(qualifier === 'pure' ? 'pureBody' : 'readonlyBody', name, site, check);
}
