import type { FlatCase, ModelTraits } from '../types.js';

export type Breakdown = 'crash' | 'hang' | 'nonsense';

/** Whatever the model answered, not yet checked, or why there is no answer. */
export type Reply =
  { readonly answer: unknown } | { readonly breakdown: Breakdown; readonly message: string };

/** The way to one model. A breakdown is laid at the door of the case that caused it. */
export interface Link {
  /** A program's are known once it has started, or else once it has been asked something. */
  readonly traits: ModelTraits;
  /** Starts the model, and gives it a moment to declare itself. */
  start?(): Promise<void>;
  /** This case will be asked after those announced before it. Up to `ahead` of them may be sent at once. */
  announce?(testCase: FlatCase, ahead: number): void;
  ask(testCase: FlatCase): Promise<Reply>;
  close(): Promise<void>;
}
