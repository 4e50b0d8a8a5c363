/** What the widths and constraints of a signature may depend on. These rules are about its text, so they read that. */
import type * as syntax from '../../../parser/ast.js';
import { siteOf } from '../../../parser/source.js';
import { walk } from '../../../parser/walk.js';
import type { Callable } from '../../tree.js';
import type { Rules } from '../context.js';

type Name = Extract<syntax.Expression, { kind: 'name' }>;

const PLAIN = new Set([
  'name',
  'integer',
  'boolean',
  'bits',
  'real',
  'string',
  'unary',
  'binary',
  'conditional',
]);

/** TypingRule.CheckParamDecls: the parameters are those that the result and then the arguments name, in that order. */
export function checkParameterList(rules: Rules, { declaration, parameters, site }: Callable): void {
  const { role, params = [], args, result } = declaration;
  const report = (rule: string, at: syntax.Expression, message: string, advice: string): void =>
    rules.report(rule, siteOf(site.source, at), message, advice);
  const declared = new Set(parameters.map(({ name }) => name));
  for (const used of namesIn(params.map(({ type }) => type)).filter(({ name }) => declared.has(name)))
    report(
      'AnnotateOneParam',
      used,
      `a parameter's type cannot depend on the parameter '${used.name}'`,
      'use constants',
    );

  // An accessor's value counts as its result.
  const written = args.map(({ type }) => type);
  const types = role === 'setter' ? [written.at(-1), ...written.slice(0, -1)] : [result, ...written];
  for (const part of types.flatMap(intricateParts))
    report(
      'ParametersOfExpr',
      part,
      'a width or constraint in a signature can use only names and operators',
      'give this value a name as a constant',
    );
  const used = namesIn(types);
  const argumentNames = new Set(args.map(({ name }) => name));
  for (const each of used.filter(({ name }) => argumentNames.has(name) && !declared.has(name)))
    report(
      'AnnotateOneArg',
      each,
      `a signature cannot depend on the argument '${each.name}'`,
      `make it a parameter: {${each.name}}`,
    );

  const wanted = [...new Set(used.map(({ name }) => name))].filter((name) => declared.has(name));
  const wrong = parameters.find(({ name }, i) => name !== wanted[i]);
  // One that is declared twice has been reported as that.
  if (!wrong || declared.size < parameters.length) return;
  const unused = parameters.find(({ name }) => !wanted.includes(name));
  const message = unused
    ? `no width or constraint in the signature uses the parameter '${unused.name}'`
    : `the parameters must be in the order {${wanted.join(', ')}}`;
  rules.report(
    'CheckParamDecls',
    (unused ?? wrong).site!,
    message,
    "list them as they first appear in the result's type, then in the arguments'",
  );
}

/** In the order of the text. */
function namesIn(tree: unknown): Name[] {
  if (typeof tree !== 'object' || tree === null) return [];
  return (tree as Name).kind === 'name' ? [tree as Name] : Object.values(tree).flatMap(namesIn);
}

/** TypingRule.ParametersOfExpr: calls, slices and the like. */
function intricateParts(type: syntax.TypeNode | undefined): syntax.Expression[] {
  if (type?.kind === 'tuple') return type.items.flatMap(intricateParts);
  const found: syntax.Expression[] = [];
  const sizes = type?.kind === 'bits' ? type.width : type?.kind === 'integer' ? type.constraints : undefined;
  walk(sizes, (node) => void (PLAIN.has(node.kind) || found.push(node as syntax.Expression)));
  return found.slice(0, 1);
}
