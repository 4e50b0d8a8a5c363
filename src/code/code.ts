/** Code that is ready to run, whatever form it was given in. */
import type { Target } from '../machine/machine.js';
import type { Memory } from '../runtime/memory.js';
import type { State } from '../runtime/state.js';
import type { AddressRange, Image } from './image.js';
import type { Symbols } from './symbols.js';

export interface Code {
  /** The state at the first instruction, with the code loaded. */
  readonly start: State;
  readonly image: Image;
  readonly symbols: Symbols;
  /** A run is over once PC leaves these. */
  readonly ranges: readonly AddressRange[];
  /** Set where instructions are fetched from here, and not from the memory that loads and stores reach. */
  readonly apart?: Memory;
  /** The parts of it that lie at the lowest addresses, for want of a PC. */
  readonly inTheWay: readonly AddressRange[];
  /** Set if it is a single instruction, which runs once. */
  readonly lone?: Target;
  /** Set if a function is being called: the run is over when it comes back here. */
  readonly returnAddress?: bigint;
  /** What the user should know about how it was read. */
  readonly notes: readonly string[];
}
