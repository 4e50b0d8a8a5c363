/**
 * Moves about a run by replaying it, so memory does not grow with its length. The moments around
 * the last one asked for are kept, so that short moves in a long run need no replay.
 */
import type { Memory } from '../../runtime/memory.js';
import { snapshot, weightOf } from './aggregates.js';
import { Breakpoints, type Hit } from './breakpoints.js';
import { stackOf, type Activation, type Moment } from './moment.js';
import type { Subject } from './subject.js';
import type { Edit, Listener } from './tracker.js';

/** Whether a move ends here. Going forwards it is asked about each moment in order, so it may count. */
export type Goal = (index: number, frame: Activation) => boolean;

export interface Arrival {
  readonly index: number;
  readonly hits: readonly Hit[];
  readonly interrupted?: boolean;
}

const REACH = 256;
/** Simple values that the kept moments may hold between them. */
const WEIGHT_KEPT = 4_000_000;
const POLL_MASK = 0x3fff;

export class Timeline {
  edits: readonly Edit[] = [];
  /** Asked now and then during a long move. */
  interrupted: () => boolean = () => false;
  private kept = new Map<number, Moment>();
  private keptHits: Hit[] = [];
  private keptFor = -1;
  private lastIndex = Infinity;

  constructor(
    readonly subject: Subject,
    readonly breakpoints = new Breakpoints(),
  ) {}

  replay(listener: Listener): Moment | undefined {
    return this.subject.replay(listener, this.edits);
  }

  setEdits(edits: readonly Edit[]): void {
    this.edits = edits;
    this.kept = new Map();
    this.lastIndex = Infinity;
  }

  /** The last moment, if the run is shorter. */
  at(wanted: number): Moment {
    if (!this.kept.has(Math.min(wanted, this.lastIndex))) this.keepAround(Math.min(wanted, this.lastIndex));
    return this.kept.get(Math.min(wanted, this.lastIndex))!;
  }

  /** To the goal, the `count`th breakpoint or the end, whichever is first. */
  forward(from: number, makeGoal: () => Goal, count = 1): Arrival {
    let goal = makeGoal();
    let sieve = this.breakpoints.sieve();
    let passed = 0;
    for (let index = from + 1, moment; (moment = this.usable(index)); index++) {
      const hits = this.keptHits.filter((hit) => hit.index === index && sieve.passes(hit));
      if (moment.ending || (hits.length > 0 && ++passed === count) || goal(index, moment.top!)) {
        sieve.commit();
        return { index, hits };
      }
    }
    [goal, sieve] = [makeGoal(), this.breakpoints.sieve()];
    const stops = new Stops();
    let arrival: Arrival | undefined;
    const watch = this.breakpoints.listener(
      from,
      (hit) => hit.index > from && sieve.passes(hit) && stops.add(hit.index, hit),
    );
    const end = this.replay({
      ...watch,
      moment: (moment, frame) => {
        const { index } = moment;
        watch.moment(moment, frame);
        if (index <= from) return false;
        if (stops.count >= count) arrival = stops.latest;
        else if (goal(index, frame)) arrival = { index, hits: [] };
        else if ((index & POLL_MASK) === 0 && this.interrupted()) {
          arrival = { index, hits: [], interrupted: true };
          this.keepOnly(moment);
        }
        return arrival !== undefined;
      },
    });
    if (end) watch.moment(end, end.top);
    sieve.commit();
    if (!end) return arrival!;
    this.lastIndex = end.index;
    this.keepOnly(end);
    return stops.count >= count ? stops.latest : { index: end.index, hits: [] };
  }

  /** To the goal, the `count`th breakpoint or the start, whichever is nearest. */
  backward(from: number, goal: Goal, count = 1): Arrival {
    const precedes = (hit: Hit): boolean => hit.before < from && hit.index <= from;
    let passed = 0;
    for (let index = from - 1, moment; (moment = this.usable(index)); index--) {
      const hits = this.keptHits.filter((hit) => hit.before === index && precedes(hit));
      if (index === 0 || (hits.length > 0 && ++passed === count) || goal(index, moment.top!))
        return { index, hits };
    }
    const stops = new Stops(count);
    let reached = 0;
    const watch = this.breakpoints.listener(0, (hit) => precedes(hit) && stops.add(hit.before, hit));
    const end = this.replay({
      ...watch,
      moment(moment, frame) {
        watch.moment(moment, frame);
        if (moment.index < from && goal(moment.index, frame)) reached = moment.index;
        return moment.index >= from;
      },
    });
    if (end) watch.moment(end, end.top);
    return stops.count >= count && stops.earliest.index >= reached
      ? stops.earliest
      : { index: reached, hits: [] };
  }

  private usable(index: number): Moment | undefined {
    return this.keptFor === this.breakpoints.version ? this.kept.get(index) : undefined;
  }

  private freeze(moment: Moment, memory = moment.state.memory.clone()): Moment {
    return { ...moment, top: frozen(moment.top), state: moment.state.cloneWith(memory) };
  }

  /** Saves a second replay after what may have been a long one. */
  private keepOnly(moment: Moment): void {
    [this.kept, this.keptFor] = [new Map([[moment.index, this.freeze(moment)]]), -1];
  }

  private keepAround(centre: number): void {
    const kept = new Map<number, Moment>();
    const hits: Hit[] = [];
    const watch = this.breakpoints.listener(centre - 2 * REACH, (hit) => hits.push(hit));
    let weight = 0;
    // A program's memory is slow to copy, so moments share it until it is written.
    let memory: Memory | undefined;
    // Most instructions of a long run are only passed through.
    const isGlance = centre === 0 && this.subject.turn !== undefined;
    const keep = (moment: Moment): void => {
      const values = [
        ...moment.state.globals.entries().map(([, value]) => value),
        ...stackOf(moment.top).flatMap((frame) => frame.values),
      ];
      const cost = values.reduce<number>((sum, value) => sum + weightOf(value), 0);
      // Heavy moments are kept only as near to the centre as can be afforded.
      if (moment.index < centre && !moment.ending && cost * (centre - moment.index) > WEIGHT_KEPT / 2) return;
      weight += cost;
      kept.set(moment.index, this.freeze(moment, (memory ??= moment.state.memory.clone())));
    };
    const end = this.replay({
      ...watch,
      focus: centre,
      effect(effect, frame, edit) {
        watch.effect?.(effect, frame, edit);
        if (effect.kind === 'memory' && effect.access.kind === 'write') memory = undefined;
      },
      moment(moment, frame) {
        watch.moment(moment, frame);
        if (moment.index >= centre - REACH) keep(moment);
        return isGlance || moment.index >= centre + REACH || (moment.index >= centre && weight > WEIGHT_KEPT);
      },
    });
    if (end) {
      this.lastIndex = end.index;
      watch.moment(end, end.top);
      keep(end);
    }
    [this.kept, this.keptHits, this.keptFor] = [kept, hits, isGlance ? -1 : this.breakpoints.version];
  }
}

function frozen(top: Activation | undefined): Activation | undefined {
  return stackOf(top).reduceRight<Activation | undefined>(
    (parent, frame) => ({ ...frame, parent, values: frame.values.map(snapshot), shadow: [] }),
    undefined,
  );
}

/** The last few steps at which breakpoints were hit. */
class Stops {
  count = 0;
  private readonly recent: { index: number; hits: Hit[] }[] = [];

  constructor(private readonly room = 1) {}

  get latest(): Arrival {
    return this.recent.at(-1)!;
  }

  get earliest(): Arrival {
    return this.recent[0];
  }

  add(index: number, hit: Hit): void {
    if (this.recent.at(-1)?.index !== index) {
      this.count++;
      if (this.recent.push({ index, hits: [] }) > this.room) this.recent.shift();
    }
    this.recent.at(-1)!.hits.push(hit);
  }
}
