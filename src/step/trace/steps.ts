/** A run as a stream of statements with their effects, down to some depth of calls. */
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import { abridged, unmetered } from '../engine/aggregates.js';
import {
  isProjectSource,
  outlivesCall,
  type Activation,
  type Effect,
  type Executed,
  type Moment,
} from '../engine/moment.js';
import type { Subject } from '../engine/subject.js';
import { keep } from '../engine/tracker.js';

/** `frame` and `state` are live, and hold only while the step is being handed over. */
export interface TraceStep extends Executed {
  readonly frame: Activation;
  readonly state: State;
  /** The rest of a statement, after a call whose own statements were listed. */
  readonly resumed: boolean;
  readonly registersRead: Set<Register>;
}

/** Gives false to end the trace. */
export type StepSink = (step: TraceStep) => boolean | void;

/**
 * With no depth, an instruction's own text is listed, or all of a program's. The effects of what
 * is not listed go to the statement that called it. Undefined if the sink ended the trace.
 */
export function traceSteps(subject: Subject, depth: number | undefined, sink: StepSink): Moment | undefined {
  const isListed = ({ depth: own, callee }: Activation): boolean =>
    depth === undefined && subject.isProgram ? !isProjectSource(callee!.site.source) : own <= (depth ?? 0);
  let pending: TraceStep | undefined;
  let ended = false;
  const begin = (frame: Activation | undefined, state: State, resumed: boolean): void => {
    const step = pending;
    if (step && !ended && (!step.resumed || step.effects.length > 0))
      ended = unmetered(() => sink(step)) === false;
    pending = frame?.current && {
      ...frame.current,
      effects: [],
      omitted: 0,
      frame,
      state,
      resumed,
      registersRead: new Set(),
    };
  };
  const add = (effect: Effect): void => pending && keep(pending, effect);
  const end = subject.replay({
    focus: 0,
    moment({ state }, frame) {
      if (isListed(frame)) begin(frame, state, false);
      return ended;
    },
    effect: (effect, frame) => void ((frame === pending?.frame || outlivesCall(effect)) && add(effect)),
    read: (what) => void ('bank' in what && pending?.registersRead.add(what)),
    leave(frame, value) {
      if (frame !== pending?.frame) return;
      if (value !== null && value !== undefined)
        add({ kind: 'return', callee: frame.callee!, value: abridged(value) });
      let caller = frame.parent;
      while (caller && !(caller.current && isListed(caller))) caller = caller.parent;
      begin(caller, pending.state, true);
    },
  });
  if (end) begin(undefined, end.state, false);
  return ended ? undefined : end;
}
