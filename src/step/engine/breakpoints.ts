/** Breakpoints and watchpoints, and where a replay hits them. */
import type { Callable } from '../../typing/tree.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Source } from '../../parser/source.js';
import { same } from './aggregates.js';
import type { Probe } from './probe.js';
import { isAccessor, isProjectSource, ownerOf, type Activation, type Effect, type Moment } from './moment.js';
import { writes, type Place } from './places.js';
import type { Listener } from './tracker.js';

export type Trigger =
  | { readonly kind: 'line'; readonly source: Source; readonly start: number }
  | { readonly kind: 'call'; readonly name: string }
  | { readonly kind: 'watch'; readonly place: Place };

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
  /** For a watchpoint: the write, and the frame whose statement made it. */
  readonly write?: { readonly effect: Effect; readonly callee: Callable | undefined };
  /** Why the condition could not be evaluated. */
  readonly problem?: AslError;
}

type Watching = Listener & { moment(moment: Moment, frame: Activation | undefined): void };

export class Breakpoints {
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

  /** Reports the hits from step `from` on. A call of an accessor is heard after the step at which it stops. */
  listener(from: number, report: (hit: Hit) => unknown): Watching {
    const active = this.all.filter(({ disabled }) => !disabled);
    if (active.length === 0) return { moment() {} };
    let now: Moment | undefined;
    const written = new Map<Breakpoint, { owner: Activation; hit: Omit<Hit, 'index'> }>();
    const consider = (hit: Hit, frames: Activation[]): void => {
      try {
        if (hit.breakpoint.condition?.holds(now!, frames) !== false) report(hit);
      } catch (problem) {
        if (!(problem instanceof AslError)) throw problem;
        report({ ...hit, problem });
      }
    };
    const isArmed = (): boolean => now !== undefined && now.index >= from;
    return {
      moment(moment, frame) {
        now = moment;
        const { index, ending } = moment;
        if (index < from || !frame) return;
        for (const breakpoint of active) {
          const write = written.get(breakpoint);
          if (write && (ending || frame.id <= write.owner.id)) {
            written.delete(breakpoint);
            consider({ ...write.hit, index }, [write.owner]);
          }
          if (!ending && standsAt(breakpoint.trigger, frame))
            consider({ breakpoint, index, before: index }, [frame]);
        }
      },
      enter(frame) {
        const { callee, parent } = frame;
        if (!isArmed() || !parent?.current || !isAccessor(callee!) || isAdapted(frame)) return;
        const { index } = parent.current;
        for (const breakpoint of active) {
          if (breakpoint.trigger.kind === 'call' && breakpoint.trigger.name === callee!.name)
            consider({ breakpoint, index, before: index }, [parent, frame]);
        }
      },
      effect(effect, frame, edit) {
        if (!isArmed() || edit !== undefined) return;
        for (const breakpoint of active) {
          if (breakpoint.trigger.kind !== 'watch' || !writes(effect, frame, breakpoint.trigger.place))
            continue;
          if (effect.kind === 'variable' && effect.after !== undefined && same(effect.before, effect.after))
            continue;
          const owner = effect.kind === 'variable' ? frame : ownerOf(frame);
          const write = { effect, callee: owner.callee };
          written.set(breakpoint, {
            owner,
            hit: { breakpoint, before: owner.current?.index ?? now!.index, write },
          });
        }
      },
    };
  }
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
