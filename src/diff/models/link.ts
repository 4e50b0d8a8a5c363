import type { FlatCase, ModelTraits } from '../types.js';

export type Breakdown = 'crash' | 'hang' | 'nonsense';

/** Whatever the model answered, not yet checked, or why there is no answer. */
export type Reply =
  { readonly answer: unknown } | { readonly breakdown: Breakdown; readonly message: string };

/** The way to one model. It takes one case at a time, so that a breakdown is laid at the right case's door. */
export interface Link {
  /** A program's are known once it has been asked something. */
  readonly traits: ModelTraits;
  ask(testCase: FlatCase): Promise<Reply>;
  close(): Promise<void>;
}
