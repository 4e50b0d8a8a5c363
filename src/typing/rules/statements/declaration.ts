/** TypingRule.SDecl: `var` and `let`. Globals take their types by the same rules. */
import type { Site } from '../../../parser/source.js';
import type { StatementOf } from '../../tree-statements.js';
import type { Expression, Type } from '../../tree.js';
import type { Rules } from '../context.js';
import type { Effects } from '../effects.js';
import { bindingOf, isArithmetic, termOf } from '../expressions/evaluable.js';
import { VAGUE } from '../symbolic/domain.js';
import type { MaybeTerm } from '../symbolic/term.js';
import { expectType } from '../types/expectation.js';
import { anonymous, describe, integerIn, UNKNOWN, type StaticType } from '../types/static-type.js';
import { declareLocal } from './shadowing.js';

export function checkDeclare(rules: Rules, { variable, value }: StatementOf<'declare'>): void {
  const [given, effects] = rules.measure(() => rules.expression(value));
  if (variable.storage === 'temporary') {
    // Typing spells `r.[a, b] = value` out as a temporary that is as wide as the fields together.
    if (value.kind === 'check' && !value.written && value.type.kind === 'bits')
      expectType(
        rules,
        'LESetFields',
        value,
        given,
        rules.quietly(() => rules.type(value.type)),
      );
    rules.bindings.set(variable, { type: given, term: () => termOf(rules, value), effects });
    return;
  }
  const type = typeOfDeclared(
    rules,
    variable.site!,
    variable.annotated ? variable.type : undefined,
    value,
    given,
  );
  checkNotCollection(rules, value, type);
  const known = variable.mutable ? undefined : rememberedValue(rules, value, effects);
  declareLocal(rules, variable, bindingOf(rules, variable.name, type, known));
}

/** TypingRule.ShouldRememberImmutableExpression: after `let n = 8`, `bits(n)` is `bits(8)`. */
export function rememberedValue(rules: Rules, value: Expression, { places }: Effects): MaybeTerm {
  return rules.isLenient || places.acts || places.varies || !isArithmetic(value)
    ? undefined
    : termOf(rules, value);
}

/** `written` is the type that the declaration gives, if any, and `given` that of its initial value. */
export function typeOfDeclared(
  rules: Rules,
  at: Site,
  written: Type | undefined,
  value: Expression,
  given: StaticType,
): StaticType {
  if (!written) return precise(rules, at, given);
  if (value.kind === 'initial' && !value.arbitrary) return given;
  const type = inherited(rules, value, written, given);
  expectType(rules, 'CheckCanBeInitializedWith', value, given, type);
  return type;
}

/** TypingRule.InheritIntegerConstraints: `integer{}` takes the constraints of the initial value. */
function inherited(rules: Rules, at: Site, written: Type, given: StaticType): StaticType {
  if (written.name !== undefined) return rules.type(written);
  if (written.kind === 'tuple') {
    const parts = given.kind === 'tuple' ? given.items : [];
    return {
      kind: 'tuple',
      items: written.items.map((item, i) => inherited(rules, at, item, parts[i] ?? UNKNOWN)),
    };
  }
  if (written.kind !== 'integer' || !written.pending) return rules.type(written);
  if (given.kind === 'integer' && given.domain) return precise(rules, at, anonymous(given));
  if (given.kind === 'integer') {
    const message = `integer{} inherits its constraints, but this is ${describe(given)}, which has none`;
    rules.report('InheritIntegerConstraints', at, message, "write 'integer', or give the constraints");
  }
  return integerIn(VAGUE);
}

/** TypingRule.CheckNoPrecisionLoss. */
function precise(rules: Rules, at: Site, type: StaticType): StaticType {
  if (type.kind !== 'integer' || !type.domain?.imprecise) return type;
  const message = 'the initial value has too many possible values for its type to be worked out exactly';
  rules.report('CheckNoPrecisionLoss', at, message, "declare the type, as 'integer' or with its bounds");
  return integerIn(VAGUE);
}

/** TypingRule.CheckIsNotCollection: a collection is a group of registers, and not a value. */
export function checkNotCollection(rules: Rules, at: Site, type: StaticType): void {
  const parts = new Set([type]);
  for (const part of parts) {
    if (part.kind === 'tuple') part.items.forEach((item) => parts.add(item));
    if (part.kind === 'record' && part.keyword === 'collection')
      rules.report('CheckIsNotCollection', at, 'a collection cannot be copied', 'read its fields one by one');
  }
}
