/** A run of many instructions. Within each of them a Timeline does the moving, and this moves from one to another. */
import type { State } from '../../runtime/state.js';
import { Breakpoints, type Hit } from '../engine/breakpoints.js';
import { opcodeIn } from '../engine/memory-view.js';
import { Subject } from '../engine/subject.js';
import { Timeline, type Arrival } from '../engine/timeline.js';
import type { Guest } from './guest.js';
import { History } from './history.js';
import { AFTER, Search } from './search.js';

/** A step within an instruction. */
export interface Position {
  readonly time: number;
  readonly index: number;
}

export interface Landing extends Arrival, Position {
  readonly pastLimit?: boolean;
}

/** Where a move ends, if no breakpoint comes first. */
export interface Destination {
  readonly time?: number;
  /** An instruction at one of these addresses, in a state that `suits`. */
  readonly addresses?: readonly bigint[];
  suits?(state: State): boolean;
  /** Which of the breakpoints that are hit to stop at. The default is the first. */
  readonly count?: number;
}

/** A search backwards goes over stretches that grow from this, so it costs in proportion to the distance. */
const FIRST_STRETCH = 16;
const GROWTH = 4;

/** Hits at one step make one stop. */
function stopsOf(time: number, hits: readonly Hit[], side: 'index' | 'before'): Landing[] {
  const indices = [...new Set(hits.map((hit) => hit[side]))].sort((a, b) => a - b);
  return indices.map((index) => ({
    ...(index === AFTER ? { time: time + 1, index: 0 } : { time, index }),
    hits: hits.filter((hit) => hit[side] === index),
  }));
}

export class Course {
  readonly history: History;
  readonly start: State;
  /** Asked now and then during a long move. */
  interrupted: () => boolean = () => false;

  constructor(readonly guest: Guest) {
    this.history = new History(guest);
    this.start = guest.runner.state.clone();
  }

  /** The run must reach `time`. */
  subjectAt(time: number): Subject {
    const { history, guest } = this;
    const { rig, runner } = history;
    history.seek(time);
    const checkpoint = history.keep();
    const start = runner.state.clone();
    const turn = {
      rig,
      target: guest.targetApart?.(start.pc) ?? opcodeIn({ rig, machine: rig.machine }, start, start.pc),
      symbols: runner.symbols,
      isSealed: !guest.isWhole,
      rewind: () => (history.restore(checkpoint), (history.isSettled = false), runner.state),
      execute: () => guest.execute(rig.machine),
    };
    return new Subject(runner.machine.spec, runner.machine.options, { turn }, start);
  }

  timelineAt(time: number, breakpoints = new Breakpoints()): Timeline {
    const timeline = new Timeline(this.subjectAt(time), breakpoints);
    timeline.setEdits(this.history.edits.get(time) ?? []);
    return timeline;
  }

  /** Makes a change just before the instruction at `time`, and again in each replay. Gives the number of later edits that are lost. */
  edit(time: number, text: string, change: (state: State) => void): number {
    const { history } = this;
    history.seek(time);
    const before = history.runner.state.clone();
    const after = before.clone();
    change(after);
    const lost = history.fork(time) + (history.edits.get(time)?.length ?? 0);
    history.edits.delete(time);
    history.stateEdits.set(time, [...(history.stateEdits.get(time) ?? []), { text, before, after, change }]);
    change(history.runner.state);
    history.runner.state.tlb?.flush();
    history.keep();
    return lost;
  }

  forward(from: Position, breakpoints: Breakpoints, destination: Destination = {}): Landing {
    const { history } = this;
    const limit = history.runner.machine.limits.instructions;
    const to = Math.min(destination.time ?? Infinity, limit);
    const { search, isGoal } = this.searchFor(breakpoints, destination);
    const sieve = breakpoints.sieve();
    let left = destination.count ?? 1;
    let landing: Landing | undefined;
    const visit = (time: number, hits: readonly Hit[]): boolean => {
      const later = time > from.time ? hits : hits.filter(({ index }) => index > from.index);
      for (const stop of stopsOf(time, later, 'index')) {
        const counted = stop.hits.filter((hit) => !isGoal(hit) && sieve.passes(hit));
        if (
          (counted.length > 0 && --left === 0) ||
          (stop.hits.some(isGoal) && destination.suits!(history.runner.state))
        ) {
          landing = { ...stop, hits: counted };
          return true;
        }
      }
      return false;
    };
    const result = search.scan(from.time, to, visit);
    if (result === 'reached') visit(to, [...search.addressHits(), ...search.encodingHits()]);
    sieve.commit();
    if (landing) return landing;
    if (result === 'ended') return { time: history.end!.time, index: Infinity, hits: [] };
    const pastLimit = result === 'reached' && to !== destination.time;
    return { time: history.now, index: 0, hits: [], interrupted: result === 'interrupted', pastLimit };
  }

  /** With no hit, it lands at the destination's time, or at the start. */
  backward(from: Position, breakpoints: Breakpoints, destination: Destination = {}): Landing {
    const { time: floor = 0, count = 1 } = destination;
    const { search, isGoal } = this.searchFor(breakpoints, destination);
    const isIdle = !destination.addresses && breakpoints.all.every(({ disabled }) => disabled);
    let left = count;
    let end = from.index > 0 ? from.time + 1 : from.time;
    for (let stretch = FIRST_STRETCH; end > floor && !isIdle; stretch *= GROWTH) {
      const start = Math.max(floor, end - stretch);
      const stops: (Landing & { isGoal: boolean })[] = [];
      const result = search.scan(
        start,
        end,
        (time, hits) => {
          const earlier = hits.filter(
            (hit) =>
              (time < from.time || (hit.before < from.index && hit.index <= from.index)) &&
              (!isGoal(hit) || destination.suits!(this.history.runner.state)),
          );
          for (const stop of stopsOf(time, earlier, 'before')) {
            if (
              stops.push({
                ...stop,
                hits: stop.hits.filter((hit) => !isGoal(hit)),
                isGoal: stop.hits.some(isGoal),
              }) > left
            )
              stops.shift();
          }
          return false;
        },
        from.time,
      );
      if (result === 'interrupted')
        return { ...(end > from.time ? from : { time: end, index: 0 }), hits: [], interrupted: true };
      const landing = stops.findLast((stop) => stop.isGoal || --left === 0);
      if (landing) return landing;
      end = start;
    }
    return { time: floor, index: 0, hits: [] };
  }

  /** A destination's addresses are breakpoints that the user does not see. */
  private searchFor(
    breakpoints: Breakpoints,
    { addresses = [] }: Destination,
  ): { search: Search; isGoal(hit: Hit): boolean } {
    const all = new Breakpoints();
    for (const breakpoint of breakpoints.all) all.put(breakpoint);
    addresses.forEach((address, i) =>
      all.put({ number: -1 - i, trigger: { kind: 'address', address }, description: '' }),
    );
    return {
      search: new Search(this.history, all, this.interrupted),
      isGoal: ({ breakpoint }) => breakpoint.number < 0,
    };
  }
}
