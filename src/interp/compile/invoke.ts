/** The closures that make a call, once its callee is known. */
import type { Site } from '../../parser/source.js';
import { signed, unsigned, type Bits } from '../../runtime/bits.js';
import { budget, pastLimit, spend } from '../../runtime/limits.js';
import type { Value } from '../../runtime/value.js';
import type { Callable } from '../callable.js';
import { blankFrame, Operand, type Code, type Exec, type Frame } from '../code.js';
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

export function newFrame(callee: Callable, operands: Operand[], caller: Frame): Frame {
  const frame = blankFrame(callee.frameSize);
  for (let i = 0; i < operands.length; i++) frame[i] = operands[i].get(caller);
  return frame;
}

export function frameCall(callee: Callable, codes: Code[], site: Site): Exec {
  const operands = codes.map((code) => new Operand(code));
  return (caller) => enter(callee, newFrame(callee, operands, caller), site);
}

/** A primitive takes its operands with no frame. */
export function directCall(run: (...values: Value[]) => Value | undefined, codes: Code[], site: Site): Exec {
  const operands = codes.map((code) => new Operand(code));
  const [a, b, c, d] = operands;
  const count = operands.length;
  // The commonest two have closures of their own, in which V8 can inline them.
  if (run === (unsigned as unknown)) return (frame) => unsigned(a.get(frame) as Bits);
  if (run === (signed as unknown)) return (frame) => signed(a.get(frame) as Bits);
  return (frame) => {
    try {
      if (count === 1) return run(a.get(frame));
      if (count === 2) return run(a.get(frame), b.get(frame));
      if (count === 3) return run(a.get(frame), b.get(frame), c.get(frame));
      if (count === 4) return run(a.get(frame), b.get(frame), c.get(frame), d.get(frame));
      return count === 0 ? run() : run(...operands.map((operand) => operand.get(frame)));
    } catch (error) {
      throw located(error, site);
    }
  };
}
