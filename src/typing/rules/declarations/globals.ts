/** TypingRule.DeclareGlobalStorage: `var`, `let`, `constant` and `config` outside any function. */
import { AslError } from '../../../parser/diagnostic.js';
import { siteOf, type Site } from '../../../parser/source.js';
import type { Value } from '../../../runtime/value.js';
import type { Global } from '../../tree.js';
import type { Binding, Rules } from '../context.js';
import { bindingOf } from '../expressions/evaluable.js';
import { asGiven, isLax } from '../origin.js';
import { checkNotCollection, rememberedValue, typeOfDeclared } from '../statements/declaration.js';
import { constant, type MaybeTerm } from '../symbolic/term.js';
import { describe, isSingular, type StaticType } from '../types/static-type.js';

export function checkGlobal(rules: Rules, global: Global): Binding {
  const { name, declaration, entry, mutable, initial } = global;
  const { keyword } = declaration;
  const site = siteOf(entry.source, declaration);
  const [type, effects] = rules.measure(() =>
    keyword
      ? rules.require('pure', `a ${keyword}`, site, () => typeOfGlobal(rules, site, global))
      : typeOfGlobal(rules, site, global),
  );
  if (keyword === 'config' && !isSingular(type))
    rules.report(
      'UpdateGlobalStorage',
      site,
      `a config cannot be ${describe(type)}`,
      'give each part a config of its own',
    );
  const isConstant = keyword === 'constant' && !effects.places.acts && !effects.places.readsGlobal;
  const known = isConstant
    ? valueOfConstant(rules, site, global)
    : mutable || keyword
      ? undefined
      : rememberedValue(rules, initial, effects);
  return bindingOf(rules, name, isLax(entry) && !mutable ? asGiven(type) : type, known);
}

function typeOfGlobal(rules: Rules, site: Site, { declaration, type: written, initial }: Global): StaticType {
  const given = rules.expression(initial);
  if (!declaration.type) checkNotCollection(rules, initial, given);
  // A config may be set from outside, so it inherits no constraint from its default.
  if (declaration.keyword === 'config') rules.type(written);
  const type = typeOfDeclared(rules, site, declaration.type && written, initial, given);
  if (declaration.type?.kind === 'record' && type.kind === 'record') {
    for (const [i, field] of declaration.type.fields.entries()) {
      if (type.fields[i].kind !== 'bits')
        rules.report(
          'TStructuredDecl',
          siteOf(site.source, field),
          "a collection's fields must be bitvectors",
        );
    }
  }
  return type;
}

/** TypingRule.StaticEval: a constant is worked out before the program runs, so a failure there is a type error. */
function valueOfConstant(rules: Rules, site: Site, global: Global): MaybeTerm {
  let value: Value;
  try {
    value = rules.definitions.library.options.evaluate({
      kind: 'global',
      ...site,
      type: global.type,
      global,
    });
  } catch (error) {
    if (!(error instanceof AslError)) throw error;
    // Typing has reported what it could not resolve.
    if (error.kind === 'runtime' || error.kind === 'limit')
      rules.report(
        'StaticEval',
        site,
        `the value of '${global.name}' cannot be worked out: ${error.message}`,
      );
    return undefined;
  }
  return typeof value === 'object' || typeof value === 'string' ? undefined : constant(BigInt(value));
}
