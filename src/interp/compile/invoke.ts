/** The closures that make a call, once its callee is known. */
import type { Site } from '../../parser/source.js';
import { budget, pastLimit, spend } from '../../runtime/limits.js';
import type { Value } from '../../runtime/value.js';
import type { Callable } from '../callable.js';
import type { Exec, Frame, Run } from '../code.js';
import { leavingCall, located } from '../interruption.js';
import type { Observer } from '../observer.js';

export function enter(callee: Callable, frame: Frame, site: Site): ReturnType<Exec> {
  const depth = budget.depth;
  try {
    if (depth >= budget.limits.recursion) throw pastLimit('recursion', 'the calls are nested too deeply');
    spend(callee.weight);
    budget.depth = depth + 1;
    const result = callee.run(frame);
    budget.depth = depth;
    return result;
  } catch (error) {
    budget.depth = depth;
    throw leavingCall(error, callee.name, site);
  }
}

export function observedEnter(observer: Observer | undefined): typeof enter {
  if (!observer?.enter && !observer?.leave) return enter;
  return (callee, frame, site) => {
    let result: ReturnType<Exec>;
    observer.enter?.(callee, frame, site);
    try {
      return (result = enter(callee, frame, site) ?? null);
    } finally {
      observer.leave?.(callee, result);
    }
  };
}

export function newFrame(callee: Callable, operands: Run[], caller: Frame): Frame {
  const frame = new Array<Value>(callee.frameSize);
  for (let i = 0; i < operands.length; i++) frame[i] = operands[i](caller);
  return frame;
}

export function frameCall(callee: Callable, operands: Run[], site: Site): Exec {
  const [a, b, c] = operands;
  switch (operands.length) {
    case 1:
      return (caller) => {
        const frame = new Array<Value>(callee.frameSize);
        frame[0] = a(caller);
        return enter(callee, frame, site);
      };
    case 2:
      return (caller) => {
        const frame = new Array<Value>(callee.frameSize);
        frame[0] = a(caller);
        frame[1] = b(caller);
        return enter(callee, frame, site);
      };
    case 3:
      return (caller) => {
        const frame = new Array<Value>(callee.frameSize);
        frame[0] = a(caller);
        frame[1] = b(caller);
        frame[2] = c(caller);
        return enter(callee, frame, site);
      };
    default:
      return (caller) => enter(callee, newFrame(callee, operands, caller), site);
  }
}

/** A primitive whose arguments need no check takes them with no frame. */
export function directCall(
  run: (...values: Value[]) => Value | undefined,
  operands: Run[],
  site: Site,
): Exec {
  const [a, b, c] = operands;
  if (operands.length === 1) {
    return (frame) => {
      try {
        return run(a(frame));
      } catch (error) {
        throw located(error, site);
      }
    };
  }
  return (frame) => {
    try {
      if (operands.length === 0) return run();
      return operands.length === 2 ? run(a(frame), b(frame)) : run(a(frame), b(frame), c(frame));
    } catch (error) {
      throw located(error, site);
    }
  };
}
