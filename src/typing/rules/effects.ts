/** Side effects, and what a value depends on. The Reference calls these side effect descriptors. */
import { textOf, type Site } from '../../parser/source.js';

/**
 * - `acts`: writes a global, prints or throws.
 * - `varies`: may give another value the next time.
 * - `readsGlobal`: depends on global state, or is ARBITRARY.
 * - `readsLocal`: depends on a variable of the body.
 */
export type Effect = 'acts' | 'varies' | 'readsGlobal' | 'readsLocal';

/** The first place where each effect was met. */
export class Effects {
  readonly places: Partial<Record<Effect, Site>> = {};

  add(effect: Effect, at: Site): void {
    this.places[effect] ??= at;
  }

  include({ places }: Effects): void {
    for (const effect in places) this.add(effect as Effect, places[effect as Effect]!);
  }
}

/** What the rules ask of an expression or a body: the rule's name, the demand in words, and what it rules out. */
export const PURITIES = {
  readonly: ['SESIsReadonly', 'must be readonly', ['acts']],
  evaluable: ['CheckSymbolicallyEvaluable', 'must be symbolically evaluable', ['acts', 'varies']],
  pure: ['SESIsPure', 'must be pure', ['acts', 'readsGlobal', 'varies', 'readsLocal']],
  readonlyBody: ['CheckSubprogramPurity', 'is declared readonly', ['acts']],
  pureBody: ['CheckSubprogramPurity', 'is declared pure', ['acts', 'readsGlobal']],
} as const satisfies Record<string, [string, string, Effect[]]>;

export type Purity = keyof typeof PURITIES;

const WORDING: Record<Effect, [string, string]> = {
  acts: [
    'may have a side effect',
    "writing a global, printing and throwing count, as does calling a function that is not 'readonly' or 'pure'",
  ],
  varies: ['can change', "give its value a name with 'let', and use that"],
  readsGlobal: [
    'is not known until the program runs',
    "only constants and 'pure' functions can be used here",
  ],
  readsLocal: ['is a local variable', "only constants and 'pure' functions can be used here"],
};

/** The cause and the advice. */
export function describeEffect(effect: Effect, at: Site): [string, string] {
  const [what, advice] = WORDING[effect];
  const text = textOf(at).replace(/\s+/g, ' ');
  return [`'${text.length > 40 ? `${text.slice(0, 39)}…` : text}' ${what}`, advice];
}
