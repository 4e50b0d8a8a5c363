import type { Variable } from '../../tree.js';
import type { Binding, Rules } from '../context.js';

/** TypingRule.CheckVarNotInEnv: a local may not take a name that is in scope. Functions have names of their own. */
export function declareLocal(rules: Rules, variable: Variable, binding: Binding): void {
  const { name, site } = variable;
  rules.bindings.set(variable, binding);
  if (!site || rules.isLenient) return;
  const refuse = (what: string): void =>
    rules.report(
      'CheckVarNotInEnv',
      site,
      `'${name}' is already ${what}`,
      'ASL has no shadowing: choose another name',
    );
  if (rules.visible.has(name)) return refuse('declared');
  // The names of the project's platform are no part of the language.
  const isGlobal = rules.definitions.library.layers.some(
    (layer) =>
      !layer.traits.primitives &&
      layer.has(name) &&
      layer.find(name).some(({ declaration }) => declaration.kind !== 'function'),
  );
  if (isGlobal) refuse('the name of a global, a type or a label');
  rules.visible.add(name);
  rules.names.push(name);
}
