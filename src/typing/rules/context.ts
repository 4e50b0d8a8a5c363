/** What the rules know while they check one definition or instruction. */
import type { Pragma } from '../../parser/ast.js';
import { AslError } from '../../parser/diagnostic.js';
import { siteOf, type Site, type Source } from '../../parser/source.js';
import type { Library } from '../library.js';
import type { Block } from '../tree-statements.js';
import type { Callable, Expression, Global, Type, Variable } from '../tree.js';
import { describeEffect, Effects, PURITIES, type Purity } from './effects.js';
import type { MaybeTerm } from './symbolic/term.js';
import type { StaticType } from './types/static-type.js';

/** A local or a global. */
export interface Binding {
  readonly type: StaticType;
  /** Its value where that is remembered, and otherwise an atom that stands for it. */
  readonly term: () => MaybeTerm;
  /** Of a temporary: reading it stands for evaluating what it holds. */
  readonly effects?: Effects;
}

export interface Signature {
  /** Of the parameters and the arguments. */
  readonly bindings: ReadonlyMap<Variable, Binding>;
  readonly result: StaticType | undefined;
}

/** Each definition is checked once, when it is first needed. */
export interface Definitions {
  readonly library: Library;
  namedType(name: string): { readonly type: StaticType; readonly effects: Effects } | undefined;
  global(global: Global): Binding;
  signature(callable: Callable): Signature;
  /** A key that no other atom has. */
  freshKey(): string;
  report(error: AslError): void;
}

/** The ways into the rules. They are handed to each rule, so that no rule imports another that uses it. */
export interface Dispatcher {
  expression(rules: Rules, node: Expression): StaticType;
  statements(rules: Rules, block: Block): void;
  type(rules: Rules, type: Type): StaticType;
}

export class Rules {
  readonly bindings = new Map<Variable, Binding>();
  /** The locals in scope, the innermost last. */
  readonly names: string[] = [];
  readonly visible = new Set<string>();
  /** Typing drops pragmas, so they are found again by where they start. */
  readonly pragmas = new Map<Source, Map<number, Pragma>>();
  effects = new Effects();
  result: StaticType | undefined;
  private readonly types = new Map<Expression, StaticType>();
  private isQuiet = false;

  constructor(
    private readonly dispatcher: Dispatcher,
    readonly definitions: Definitions,
    /** The text is ASL0 or older ASL1. */
    readonly isLenient: boolean,
  ) {}

  expression(node: Expression): StaticType {
    const type = this.dispatcher.expression(this, node);
    this.types.set(node, type);
    return type;
  }

  /** Of an expression that was checked already, or that typing made and the text does not have. */
  typeOf(node: Expression): StaticType {
    return this.types.get(node) ?? this.quietly(() => this.expression(node));
  }

  type(type: Type): StaticType {
    return this.dispatcher.type(this, type);
  }

  block(block: Block): void {
    this.scoped(() => this.dispatcher.statements(this, block));
  }

  scoped(check: () => void): void {
    const outer = this.names.length;
    check();
    for (const name of this.names.splice(outer)) this.visible.delete(name);
  }

  /** Runs `check`, and gives the effects of just what it checked. */
  measure<T>(check: () => T): [T, Effects] {
    const outer = this.effects;
    const inner = (this.effects = new Effects());
    const result = check();
    outer.include(inner);
    this.effects = outer;
    return [result, inner];
  }

  /** Runs `check`, and reports if what it checked is not as pure as `what`, at `site`, must be. */
  require<T>(purity: Purity, what: string, site: Site, check: () => T): T {
    const [result, { places }] = this.measure(check);
    const [rule, demand, barred] = PURITIES[purity];
    const effect = barred.find((each) => places[each]);
    if (effect) {
      const place = places[effect]!;
      const [cause, advice] = describeEffect(effect, place);
      this.report(
        rule,
        place.source === site.source ? place : site,
        `${what} ${demand}, but ${cause}`,
        advice,
      );
    }
    return result;
  }

  quietly<T>(check: () => T): T {
    const { isQuiet, effects } = this;
    this.isQuiet = true;
    this.effects = new Effects();
    const result = check();
    this.isQuiet = isQuiet;
    this.effects = effects;
    return result;
  }

  /** `rule` is its name in the ASL Reference, without `TypingRule.`. */
  report(rule: string, at: Site, message: string, advice?: string): void {
    if (!this.isLenient) this.reportInAnyDialect(rule, at, message, advice);
  }

  reportInAnyDialect(rule: string, at: Site, message: string, advice?: string): void {
    if (!this.isQuiet) this.definitions.report(ruleError(rule, at, message, advice));
  }
}

export function ruleError(rule: string, at: Site, message: string, advice?: string): AslError {
  return new AslError('type', message, { site: siteOf(at.source, at), advice, rule: `TypingRule.${rule}` });
}
