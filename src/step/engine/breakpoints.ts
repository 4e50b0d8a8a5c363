/** Breakpoints and watchpoints, and where a replay hits them. */
import type { Callable } from '../../typing/tree.js';
import type { Outcome } from '../../machine/execution.js';
import { classOf } from '../../machine/system/syndrome.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Source } from '../../parser/source.js';
import { same } from './aggregates.js';
import type { Probe } from './probe.js';
import {
  isAccessor,
  isProjectSource,
  ownerOf,
  type Activation,
  type Effect,
  type Ending,
  type Moment,
} from './moment.js';
import { isNamedBy, overlaps, writes, type Place } from './places.js';
import type { Listener } from './tracker.js';

export type Trigger =
  | { readonly kind: 'line'; readonly source: Source; readonly start: number; readonly onPage?: boolean }
  | { readonly kind: 'call'; readonly name: string }
  | { readonly kind: 'watch'; readonly place: Place; readonly on: 'write' | 'read' | 'access' }
  /** These two are hit between instructions, so it is the course that looks for them. */
  | { readonly kind: 'address'; readonly address: bigint }
  | { readonly kind: 'encoding'; readonly names: ReadonlySet<string> }
  /** An instruction that does not end `ok`: any, one with an outcome, a system call, or one of a class of ESR. */
  | { readonly kind: 'exception'; readonly only?: Outcome | 'syscall' | number };

export interface Breakpoint {
  readonly number: number;
  readonly trigger: Trigger;
  readonly description: string;
  readonly condition?: Probe;
  readonly temporary?: boolean;
  readonly disabled?: boolean;
}

export interface Hit {
  readonly breakpoint: Breakpoint;
  /** Where a move forwards stops, and where a move backwards does: either side of a watched write. */
  readonly index: number;
  readonly before: number;
  /** For a watchpoint: the write or the load, and the frame whose statement made it. */
  readonly write?: { readonly effect: Effect; readonly callee: Callable | undefined };
  /** Why the condition could not be evaluated. */
  readonly problem?: AslError;
}

type Watching = Listener & { moment(moment: Moment, frame: Activation | undefined): void };

/** Lets through the hits that `ignore` has not asked to pass over. Nothing is used up before `commit`. */
interface Sieve {
  passes(hit: Hit): boolean;
  commit(): void;
}

const SUPERVISOR_CALL = 0x15;

export function isCaught(trigger: Trigger, { outcome, exception, cause }: Ending): boolean {
  if (trigger.kind !== 'exception' || outcome === 'ok') return false;
  const { only = outcome } = trigger;
  const kind = exception && classOf(exception.esr);
  if (only === 'syscall')
    return exception ? kind === SUPERVISOR_CALL : /supervisor call/i.test(cause?.message ?? '');
  return only === outcome || only === kind;
}

/** The hit, unless its condition is FALSE. */
export function consider(hit: Hit, moment: Moment, frames: Activation[]): Hit | undefined {
  try {
    return hit.breakpoint.condition?.holds(moment, frames) === false ? undefined : hit;
  } catch (problem) {
    if (!(problem instanceof AslError)) throw problem;
    return { ...hit, problem };
  }
}

export class Breakpoints {
  /** By number: how many more of its hits a move forwards passes over. */
  ignored = new Map<number, number>();
  /** Changes whenever they do. */
  version = 0;
  private readonly byNumber = new Map<number, Breakpoint>();
  private made = 0;

  get all(): Breakpoint[] {
    return [...this.byNumber.values()];
  }

  add(parts: Omit<Breakpoint, 'number'>): Breakpoint {
    return this.put({ ...parts, number: ++this.made });
  }

  put(breakpoint: Breakpoint): Breakpoint {
    this.version++;
    this.byNumber.set(breakpoint.number, breakpoint);
    return breakpoint;
  }

  remove({ number }: Breakpoint): void {
    this.version++;
    this.byNumber.delete(number);
  }

  sieve(): Sieve {
    const left = new Map(this.ignored);
    return {
      passes({ breakpoint: { number } }) {
        const count = left.get(number) ?? 0;
        if (count > 0) left.set(number, count - 1);
        return count === 0;
      },
      commit: () => void (this.ignored = left),
    };
  }

  /** Reports the hits from step `from` on. A call of an accessor is heard after the step at which it stops. */
  listener(from: number, report: (hit: Hit) => unknown): Watching {
    const active = this.all.filter(({ disabled }) => !disabled);
    if (active.length === 0) return { moment() {} };
    let now: Moment | undefined;
    const written = new Map<Breakpoint, { owner: Activation; hit: Omit<Hit, 'index'> }>();
    const offer = (hit: Hit, frames: Activation[]): void => {
      const met = consider(hit, now!, frames);
      if (met) report(met);
    };
    const touch = (breakpoint: Breakpoint, owner: Activation, effect?: Effect): void => {
      const write = effect && { effect, callee: owner.callee };
      written.set(breakpoint, {
        owner,
        hit: { breakpoint, before: owner.current?.index ?? now!.index, write },
      });
    };
    const isArmed = (): boolean => now !== undefined && now.index >= from;
    return {
      moment(moment, frame) {
        now = moment;
        const { index, ending } = moment;
        if (index < from) return;
        for (const breakpoint of active) {
          if (ending && isCaught(breakpoint.trigger, ending))
            offer({ breakpoint, index, before: index }, frame ? [frame] : []);
          if (!frame) continue;
          const write = written.get(breakpoint);
          if (write && (ending || frame.id <= write.owner.id)) {
            written.delete(breakpoint);
            offer({ ...write.hit, index }, [write.owner]);
          }
          if (!ending && standsAt(breakpoint.trigger, frame))
            offer({ breakpoint, index, before: index }, [frame]);
        }
      },
      enter(frame) {
        const { callee, parent } = frame;
        if (!isArmed() || !parent?.current || !isAccessor(callee!) || isAdapted(frame)) return;
        const { index } = parent.current;
        for (const breakpoint of active) {
          if (breakpoint.trigger.kind === 'call' && breakpoint.trigger.name === callee!.name)
            offer({ breakpoint, index, before: index }, [parent, frame]);
        }
      },
      read(what, _, frame) {
        for (const breakpoint of isArmed() ? active : []) {
          const { trigger } = breakpoint;
          if (
            trigger.kind === 'watch' &&
            trigger.on !== 'write' &&
            !written.has(breakpoint) &&
            isNamedBy(what, frame, trigger.place)
          )
            touch(breakpoint, 'bank' in what ? ownerOf(frame) : frame);
        }
      },
      effect(effect, frame, edit) {
        if (!isArmed() || edit !== undefined) return;
        for (const breakpoint of active) {
          const { trigger } = breakpoint;
          if (trigger.kind === 'watch' && isWatched(effect, frame, trigger))
            touch(breakpoint, effect.kind === 'variable' ? frame : ownerOf(frame, effect), effect);
        }
      },
    };
  }
}

function isWatched(effect: Effect, frame: Activation, { place, on }: Trigger & { kind: 'watch' }): boolean {
  if (effect.kind === 'memory' && effect.access.kind === 'read')
    return on !== 'write' && place.kind === 'memory' && overlaps(effect.access, place);
  const isIdle =
    effect.kind === 'variable' && effect.after !== undefined && same(effect.before, effect.after);
  return on !== 'read' && writes(effect, frame, place) && !isIdle;
}

/** A definition in one dialect's spelling passes the call on to the other's, and the two count as one. */
function isAdapted({ callee, parent }: Activation): boolean {
  const caller = parent?.callee;
  return !!caller && caller !== callee && caller.name === callee?.name && isProjectSource(caller.site.source);
}

function standsAt(trigger: Trigger, frame: Activation): boolean {
  const { callee, current, previous } = frame;
  if (trigger.kind === 'line')
    return current!.point.site.start === trigger.start && current!.point.site.source === trigger.source;
  return (
    trigger.kind === 'call' &&
    !previous &&
    callee?.name === trigger.name &&
    !isAccessor(callee) &&
    !isAdapted(frame)
  );
}
