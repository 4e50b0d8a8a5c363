/** Runs one dialect's Ohm grammar over tokens. */
import type * as Ohm from 'ohm-js';
import { Malformed, type Actions } from './build/actions.js';
import { asl0Declarations } from './build/asl0-declarations.js';
import { asl0Expressions } from './build/asl0-expressions.js';
import { asl0Statements } from './build/asl0-statements.js';
import { asl1Declarations } from './build/asl1-declarations.js';
import { asl1Expressions } from './build/asl1-expressions.js';
import { asl1Statements } from './build/asl1-statements.js';
import { AslError } from './diagnostic.js';
import type { Token } from './lexer.js';
import { siteOf, type Dialect, type Source } from './source.js';
import { syntaxError } from './syntax-error.js';
import { vocabulary } from './vocabulary.js';

export type OhmModule = Pick<typeof Ohm, 'grammars'>;

const ACTIONS: Record<Dialect, Actions> = {
  asl0: { ...asl0Expressions, ...asl0Statements, ...asl0Declarations },
  asl1: { ...asl1Expressions, ...asl1Statements, ...asl1Declarations },
};

interface Failures {
  getRightmostFailurePosition(): number;
  getRightmostFailures(): { text: string }[];
}

export class Matcher {
  private readonly grammar: Ohm.Grammar;
  private readonly semantics: Ohm.Semantics;
  private tokens: Token[] = [];

  constructor(ohm: OhmModule, dialect: Dialect) {
    this.grammar = ohm.grammars(vocabulary().encodedGrammar(dialect))[dialect === 'asl0' ? 'Asl0' : 'Asl1'];
    const actions = ACTIONS[dialect];
    this.semantics = this.grammar.createSemantics().addOperation(
      'build',
      builder(actions, () => this.tokens),
    );
  }

  match(source: Source, tokens: Token[], rule: string): unknown {
    const words = vocabulary();
    const result = this.grammar.match(tokens.map((token) => words.encode(token.terminal)).join(''), rule);
    if (result.failed()) {
      const failures = result as unknown as Failures;
      const expected = failures.getRightmostFailures().flatMap(({ text }) => words.decode(text) ?? []);
      throw syntaxError(source, tokens, failures.getRightmostFailurePosition(), new Set(expected));
    }
    this.tokens = tokens;
    try {
      return this.semantics(result).build();
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      throw new AslError('syntax', error.message, { site: siteOf(source, error.span), advice: error.advice });
    }
  }
}

function builder(actions: Actions, currentTokens: () => Token[]): Ohm.ActionDict<unknown> {
  const build = (node: Ohm.Node): unknown => node.build();
  return {
    _terminal() {
      return currentTokens()[this.source.startIdx];
    },
    _iter: (...children) => children.map(build),
    _nonterminal(...children) {
      const action = actions[this.ctorName];
      if (!action) return build(children[0]);
      const tokens = currentTokens();
      const start = tokens[this.source.startIdx]?.start ?? 0;
      const end = Math.max(start, tokens[this.source.endIdx - 1]?.end ?? 0);
      return action({ start, end }, ...(children.map(build) as never[]));
    },
  };
}
