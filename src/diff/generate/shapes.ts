/** The lengths and modes of an encoding's cases. */
import type { Outcome } from '../../machine/execution.js';
import { blankState, PSTATE_BIT, type Origin, type State } from '../../runtime/state.js';
import { drawItState } from '../architecture/aarch32.js';
import type { Setup } from '../traits.js';
import type { Random } from './random.js';

const SM = 1 << PSTATE_BIT.sm;
const ZA = 1 << PSTATE_BIT.za;
const LONGEST_CHEAP_TILE = 512;
export const MODES = [SM | ZA, 0, SM, ZA];

/** The longest is where buffers and counts run out. The shortest is the cheapest. */
function weighted(lengths: readonly number[]): number[] {
  return [lengths[0], ...lengths, lengths.at(-1)!];
}

/** Deals every length in every mode, but seldom repeats a mode in which the instruction only traps. */
export class Shapes {
  private readonly modes: number[];
  private readonly trapped = new Set<number>();
  private readonly ran = new Set<number>();
  private dealt = 0;

  constructor(
    private readonly random: Random,
    private readonly setup: Setup,
    hasSme: boolean,
    /** Floating point on a whole tile costs the square of the length, and takes seconds at the longest. */
    private readonly isQuadratic: boolean,
  ) {
    this.modes = hasSme ? MODES : [0];
  }

  /** An instruction that has nothing to do with vectors mostly gets the shortest, which cost a model least. */
  next(usesVectors: boolean, origin: Origin): State {
    const { random, setup, modes } = this;
    const state = blankState(origin);
    if (state.isa !== 'a64') return (drawItState(random, state), state);
    if (!usesVectors && random.dealBelow('plain', 8) > 0)
      return Object.assign(state, { vl: setup.vectorLengths[0], svl: setup.streamingVectorLengths[0] });
    let mode = modes[this.dealt++ % modes.length];
    if (this.trapped.has(mode) && !this.ran.has(mode) && this.ran.size > 0 && random.chance(0.75))
      mode = random.pick([...this.ran]);
    state.pstate |= mode;
    // Two decks, so that the length in use and the other one differ more often than not.
    state.vl = random.deal(`vl ${mode & SM}`, weighted(setup.vectorLengths));
    state.svl = random.deal(`svl ${mode & SM}`, weighted(setup.streamingVectorLengths));
    if (this.isQuadratic && state.svl > LONGEST_CHEAP_TILE && random.dealBelow('long tile', 12) > 0)
      state.svl = setup.streamingVectorLengths[0];
    return state;
  }

  learn({ pstate }: State, outcome: Outcome): void {
    if (outcome === 'trap') this.trapped.add(pstate & (SM | ZA));
    if (outcome === 'ok') this.ran.add(pstate & (SM | ZA));
  }
}
