/** TypingRule.AnnotateFuncSig and Subprogram: functions, getters and setters. */
import type * as syntax from '../../../parser/ast.js';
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

/** TypingRule.CheckParamDecls: the parameters are those that the result and then the arguments name, in that order. */
function checkParameterList(rules: Rules, { declaration, parameters, site }: Callable): void {
  if (parameters.length === 0 && !declaration.params) return;
  const { role, args, result } = declaration;
  const written = args.map(({ type }) => type);
  // An accessor's value counts as its result.
  const types = role === 'setter' ? [written.at(-1), ...written.slice(0, -1)] : [result, ...written];
  const declared = parameters.map(({ name }) => name);
  const named = [...new Set(types.flatMap(namesIn))];
  const stray = args.find(({ name }) => named.includes(name) && !declared.includes(name));
  if (stray) {
    const message = `a type in this signature depends on the argument '${stray.name}'`;
    rules.report(
      'AnnotateOneArg',
      { ...stray, source: site.source },
      message,
      `make it a parameter: {${stray.name}}`,
    );
  }
  const wanted = named.filter((name) => declared.includes(name));
  const wrong = parameters.find(({ name }, i) => name !== wanted[i]);
  if (!wrong) return;
  const message = wanted.includes(wrong.name)
    ? `the parameters must be in the order {${wanted.join(', ')}}`
    : `no width or constraint in the signature uses the parameter '${wrong.name}'`;
  rules.report(
    'CheckParamDecls',
    wrong.site!,
    message,
    "list them as they first appear in the result's type, then in the arguments'",
  );
}

/** In the order of the text. */
function namesIn(node: unknown): string[] {
  if (typeof node !== 'object' || node === null) return [];
  const part = node as syntax.Expression | syntax.TypeNode;
  return part.kind === 'name' ? [part.name] : Object.values(node).flatMap(namesIn);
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
