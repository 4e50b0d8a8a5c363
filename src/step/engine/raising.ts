/** Where an instruction's text decided that it would not end `ok`. */
import type { MemoryAccess } from '../../runtime/processor.js';
import {
  isProjectSource,
  stackOf,
  type Activation,
  type Effect,
  type Executed,
  type Moment,
} from './moment.js';
import type { Timeline } from './timeline.js';

export interface Decision {
  /** The calls in progress, innermost first, from the one that decided. */
  readonly stack: readonly (Pick<Activation, 'id' | 'callee'> & { readonly statement: Executed })[];
  /** The condition that led to the deciding statement, if it stands under one. */
  readonly test: Executed | undefined;
  /** What had been loaded by then, such as the descriptors of a table walk. */
  readonly loads: readonly MemoryAccess[];
}

/** These carry out an exception that their caller has decided on. */
const RAISES =
  /(Trap|Abort|Exception|Fault|Undefined|UnallocatedEncoding|Raise\w*|Call(Supervisor|Hypervisor|SecureMonitor)|EndOf\w+)$/;

/** Arm's text notes a fault in a record, and raises it only after several calls have returned. */
function faultNoted(effect: Effect): string | undefined {
  const isStatus =
    effect.kind === 'variable' && effect.path.endsWith('.statuscode') && effect.before !== effect.after;
  return isStatus && typeof effect.after === 'string' && effect.after !== 'Fault_None'
    ? effect.after
    : undefined;
}

export function decisionIn(timeline: Timeline): { end: Moment; decision: Decision | undefined } {
  const tests = new Map<number, Executed>();
  const loads: MemoryAccess[] = [];
  const decisionAt = (frame: Activation | undefined): Decision | undefined => {
    const frames = stackOf(frame);
    const isDecider = ({ callee }: Activation): boolean => !callee || !RAISES.test(callee.name);
    // The project's own platform stands in for Arm's text on some machines, but its line says less than the page's.
    const at = frames.findIndex(
      (each) => isDecider(each) && !(each.callee && isProjectSource(each.callee.site.source)),
    );
    const stack = frames
      .slice(Math.max(0, at))
      .map(({ id, callee, current }) => ({ id, callee, statement: current! }));
    if (stack.length === 0) return undefined;
    const [test, { site }] = [tests.get(stack[0].id), stack[0].statement.point];
    const encloses =
      test?.point.site.source === site.source &&
      test.point.site.start <= site.start &&
      site.start < test.point.site.end;
    // The place of an `elsif` is its condition alone.
    const hasJustPassed =
      test?.effects.some((effect) => effect.kind === 'test' && effect.passed) &&
      frames[Math.max(0, at)].previous === test;
    return { stack, test: encloses || hasJustPassed ? test : undefined, loads: [...loads] };
  };
  let noted: { status: string; decision: Decision | undefined } | undefined;
  let taken: Decision | undefined;
  const end = timeline.replay({
    focus: 0,
    effect(effect, frame) {
      if (effect.kind === 'test') tests.set(frame.id, frame.current!);
      if (effect.kind === 'memory' && effect.access.kind === 'read') loads.push(effect.access);
      const status = faultNoted(effect);
      if (status && status !== noted?.status) noted = { status, decision: decisionAt(frame) };
    },
    leave: ({ callee }, result) =>
      void (callee?.name === 'FetchInstruction' && result === null && loads.splice(0)),
    enter: (frame) => void (/TakeException$/.test(frame.callee!.name) && (taken ??= decisionAt(frame))),
  })!;
  return {
    end,
    decision: (end.ending!.outcome === 'fault' ? noted?.decision : undefined) ?? taken ?? decisionAt(end.top),
  };
}
