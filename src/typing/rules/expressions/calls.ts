/** TypingRule.AnnotateCallActualsTyped: calls of functions, getters and setters. */
import type { Call } from '../../tree.js';
import type { Rules, Signature } from '../context.js';
import { asGiven, isAsl0Spelling, isLax, isStandard, standsIn } from '../origin.js';
import { domainOf, VAGUE } from '../symbolic/domain.js';
import { atomsOf, substituted, type MaybeTerm } from '../symbolic/term.js';
import { expectType } from '../types/expectation.js';
import { anonymous, integerIn, UNKNOWN, widthOf, type StaticType } from '../types/static-type.js';
import { symbolicInteger, termOf } from './evaluable.js';

/** The callee's variables, by the keys of their atoms, as this call gives them. */
type Actuals = Map<string, MaybeTerm>;

export function checkCall(rules: Rules, call: Call): StaticType {
  const { callee } = call;
  const signature = rules.definitions.signature(callee);
  const lax = isLax(callee.entry);
  const types = call.args.map((arg) => rules.expression(arg));
  if (rules.isLenient && standsIn(callee.entry, rules.definitions.library.layers)) return UNKNOWN;
  const actuals = checkParameters(rules, call, signature, types);
  callee.args.forEach((formal, i) => {
    const wanted = renamed(signature.bindings.get(formal)!.type, actuals);
    expectType(rules, 'CheckArgsTypeSat', call.args[i], types[i], lax ? anonymous(wanted) : wanted);
  });
  if (isAsl0Spelling(callee.entry))
    rules.report(
      'SubprogramForSignature',
      call,
      `only ASL0 has this form of ${callee.name}`,
      `'asl show ${callee.name}' gives what it stands for`,
    );
  const { qualifier } = callee.declaration;
  if (!lax && qualifier !== 'pure') {
    if (qualifier !== 'readonly') rules.effects.add('acts', call);
    rules.effects.add('varies', call);
    rules.effects.add('readsGlobal', call);
  }
  const result = signature.result ? renamed(signature.result, actuals) : UNKNOWN;
  return lax ? asGiven(result) : result;
}

/** TypingRule.CheckParamsTypeSat. */
function checkParameters(rules: Rules, call: Call, { bindings }: Signature, types: StaticType[]): Actuals {
  const { callee, params, given } = call;
  const actuals: Actuals = new Map();
  const keyOf = (term: MaybeTerm): string => (term ? atomsOf(term)[0].key : '');
  callee.parameters.forEach((formal, i) => {
    const { type, term } = bindings.get(formal)!;
    if (i < given) {
      actuals.set(keyOf(term()), symbolicInteger(rules, params[i], 'a parameter'));
      // One that declares no constraint has the type of just itself, which says nothing here.
      if (formal.type.name !== undefined || (formal.type.kind === 'integer' && formal.type.constraints))
        expectType(rules, 'CheckParamsTypeSat', params[i], rules.typeOf(params[i]), renamed(type, actuals));
      return;
    }
    const from = callee.args.findIndex((arg) => widthOf(bindings.get(arg)!.type)?.key === term()?.key);
    actuals.set(keyOf(term()), from < 0 ? undefined : widthOf(types[from]));
    // TypingRule.InsertStdlibParam.
    if (i === given && !isLax(callee.entry) && !isStandard(callee.entry)) {
      const names = callee.parameters.map(({ name }) => name).join(', ');
      const message = `${callee.name} takes the parameters {${names}}, but is given ${given || 'none'}`;
      rules.report('AnnotateCallActualsTyped', call, message, "only the standard library's may be left out");
    }
  });
  // In ASL0 a width may name an argument.
  for (const [i, formal] of isLax(callee.entry) ? callee.args.entries() : []) {
    if (formal.type.kind === 'integer')
      actuals.set(keyOf(bindings.get(formal)!.term()), termOf(rules, call.args[i]));
  }
  return actuals;
}

/** TypingRule.RenameTyEqs. */
function renamed(type: StaticType, actuals: Actuals): StaticType {
  if (type.name !== undefined || actuals.size === 0) return type;
  switch (type.kind) {
    case 'bits':
      return { ...type, width: substituted(type.width, actuals) };
    case 'array':
      return { ...type, length: substituted(type.length, actuals), element: renamed(type.element, actuals) };
    case 'tuple':
      return { ...type, items: type.items.map((item) => renamed(item, actuals)) };
    case 'integer': {
      if (!type.domain) return type;
      const { constraints } = type.domain;
      if (constraints?.symbolic.length === 0) return type;
      const ranges = constraints?.symbolic.map(({ low, high }) => ({
        low: substituted(low, actuals),
        high: substituted(high, actuals),
      }));
      return integerIn(ranges ? domainOf(ranges, constraints!.known) : VAGUE);
    }
    default:
      return type;
  }
}
