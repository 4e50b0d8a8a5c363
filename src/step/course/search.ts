/** Goes over a stretch of a run, and reports each breakpoint that is hit in it. */
import { disassembleAt } from '../../code/disassemble.js';
import type { State } from '../../runtime/state.js';
import { consider, type Breakpoint, type Breakpoints, type Hit } from '../engine/breakpoints.js';
import { opcodeIn } from '../engine/memory-view.js';
import type { Effect, Moment } from '../engine/moment.js';
import type { Place } from '../engine/places.js';
import type { History, Walked } from './history.js';
import { Lookout, needsWalking, Suspect } from './lookout.js';

/** Hears of the hits within the instruction at `time`, in order. True ends the search. */
export type Visitor = (time: number, hits: readonly Hit[]) => boolean;

/** The `index` of a hit that comes after the instruction, when its system answers it. */
export const AFTER = Infinity;

/** Going back for a suspect costs about as much as walking this many instructions. */
const NEAR = 16;
const LONGEST_WALK = 1024;
const POLL_INTERVAL = 20;

function changeOf(place: Place, before: State, after: State): Effect | undefined {
  if (place.kind === 'register') {
    const { register } = place;
    const [old, now] = [register.get(before), register.get(after)];
    return old === now ? undefined : { kind: 'register', register, before: old, after: now };
  }
  if (place.kind !== 'memory') return undefined;
  const { address, size } = place;
  const value = after.memory.read(address, size);
  if (value === before.memory.read(address, size)) return undefined;
  return {
    kind: 'memory',
    access: { kind: 'write', address, size, value, nontemporal: false, tagchecked: false },
  };
}

export class Search {
  private readonly active: readonly Breakpoint[];
  private readonly addresses = new Set<bigint>();
  private readonly lookout: Lookout | undefined;
  private readonly mustWalk: boolean;
  /** The instructions before this time are looked at closely. */
  private walkUntil = 0;
  private walkLength = 1;
  private polled = performance.now();

  constructor(
    private readonly history: History,
    private readonly breakpoints: Breakpoints,
    private readonly interrupted: () => boolean,
  ) {
    this.active = breakpoints.all.filter(({ disabled }) => !disabled);
    const triggers = this.active.map(({ trigger }) => trigger);
    for (const trigger of triggers) if (trigger.kind === 'address') this.addresses.add(trigger.address);
    const others = triggers.filter(({ kind }) => kind !== 'address');
    this.lookout = others.length > 0 ? new Lookout(others) : undefined;
    this.mustWalk = triggers.some(needsWalking);
  }

  /**
   * The instructions from `from` up to `to`. If it reaches `to`, the guest is left there. The system does not answer
   * the one at `unfinished`, so that looking back from within a system call does not make it.
   */
  scan(
    from: number,
    to: number,
    visit: Visitor,
    unfinished = Infinity,
  ): 'stopped' | 'reached' | 'ended' | 'interrupted' {
    const { history } = this;
    const tell = (time: number, hits: Hit[]): boolean => hits.length > 0 && visit(time, hits);
    let announced = -1;
    this.walkUntil = 0;
    for (history.seek(from); !history.hasEnded;) {
      const time = history.now;
      if (time >= to) return 'reached';
      if (time > announced && tell(time, this.addressHits())) return 'stopped';
      announced = time;
      if (time > from && this.isInterrupted()) return 'interrupted';
      if (!this.mustWalk && time >= this.walkUntil && time < unfinished && !history.edits.has(time)) {
        this.hurry(Math.min(to, unfinished) - time);
        continue;
      }
      const hits = this.encodingHits();
      if (tell(time, hits)) return 'stopped';
      const walked = this.walk(hits);
      if (tell(time, hits) || time === unfinished || tell(time, this.settle(walked))) return 'stopped';
    }
    return 'ended';
  }

  /** Those of the instruction that the guest is about to run. */
  addressHits(): Hit[] {
    const { pc } = this.history.runner.state;
    if (!this.addresses.has(pc)) return [];
    return this.hitsAtStart(({ trigger }) => trigger.kind === 'address' && trigger.address === pc);
  }

  encodingHits(): Hit[] {
    if (!this.active.some(({ trigger }) => trigger.kind === 'encoding')) return [];
    const { guest, rig, runner } = this.history;
    const { state, machine } = runner;
    const target = guest.targetApart?.(state.pc) ?? opcodeIn({ rig, machine: rig.machine }, state, state.pc);
    const instruction =
      typeof target === 'number'
        ? disassembleAt(machine.spec, target, state).instruction
        : target?.instruction;
    return this.hitsAtStart(
      ({ trigger }) => trigger.kind === 'encoding' && trigger.names.has(instruction?.encoding.name ?? ''),
    );
  }

  private hitsAtStart(isHit: (breakpoint: Breakpoint) => boolean): Hit[] {
    const moment: Moment = {
      index: 0,
      top: undefined,
      state: this.history.runner.state,
      printed: { length: 0, tail: '' },
    };
    return this.active
      .filter(isHit)
      .flatMap((breakpoint) => consider({ breakpoint, index: 0, before: 0 }, moment, []) ?? []);
  }

  private isInterrupted(): boolean {
    const now = performance.now();
    if (now - this.polled < POLL_INTERVAL) return false;
    this.polled = now;
    return this.interrupted();
  }

  private hurry(instructions: number): void {
    const { history, lookout } = this;
    let suspect: number | undefined;
    try {
      history.hurry({ instructions, breakpoints: this.addresses, guard: lookout });
    } catch (error) {
      if (!(error instanceof Suspect)) throw error;
      suspect = history.now - Number(error.hasRetired);
    }
    if (suspect === undefined) return;
    history.seek(suspect);
    history.keep();
    // Where suspects come thick and fast, it is cheaper to walk than to keep going back.
    this.walkLength = suspect - this.walkUntil < NEAR ? Math.min(LONGEST_WALK, 2 * this.walkLength) : 1;
    this.walkUntil = suspect + this.walkLength;
  }

  private walk(hits: Hit[]): Walked {
    hits.length = 0;
    const listener = this.breakpoints.listener(0, (hit) => hits.push(hit));
    const walked = this.history.walk(listener);
    listener.moment(walked.last, walked.last.top);
    hits.sort((a, b) => a.index - b.index);
    return walked;
  }

  /** A kernel's writes are no statement's, so they are found by what they change. */
  private settle(walked: Walked): Hit[] {
    const { history } = this;
    const { last } = walked;
    const before = last.ending!.outcome === 'ok' ? undefined : last.state.clone();
    history.settle(walked);
    const after = { ...last, state: history.runner.state };
    return this.active.flatMap((breakpoint) => {
      const { trigger } = breakpoint;
      const effect =
        before &&
        trigger.kind === 'watch' &&
        trigger.on !== 'read' &&
        changeOf(trigger.place, before, after.state);
      if (!effect || history.hasEnded) return [];
      return (
        consider(
          { breakpoint, index: AFTER, before: last.index, write: { effect, callee: undefined } },
          after,
          [],
        ) ?? []
      );
    });
  }
}
