import type { State } from './state.js';

export type Bank = 'flag' | 'scalar' | 'vector' | 'predicate' | 'tile';

/** A part of the state that has a name. */
export interface Register {
  readonly name: string;
  readonly bank: Bank;
  /** Set if it is the whole of this slot of `State.values`. */
  readonly slot?: number;
  /** In bits; 0 for a row of ZA that this vector length does not have. */
  width(state: State): number;
  get(state: State): bigint;
  set(state: State, value: bigint): void;
}
