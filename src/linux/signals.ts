/** Sending signals, waiting for them and delivering them. */
import { failWith, SystemError } from '../host/guest/world.js';
import { AslError } from '../parser/diagnostic.js';
import type { Kernel, SignalContext } from './kernel.js';
import type { SignalAction, SignalInfo, Task, Timer } from './task.js';
import { packed, type StructField } from './user-memory.js';

const NAMES =
  `HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP TSTP TTIN TTOU
  URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS`.split(/\s+/);

export const SIG = {
  ILL: 4,
  TRAP: 5,
  BUS: 7,
  FPE: 8,
  KILL: 9,
  SEGV: 11,
  PIPE: 13,
  ALRM: 14,
  STOP: 19,
  VTALRM: 26,
  PROF: 27,
};
export const SA = {
  SIGINFO: 4,
  RESTORER: 0x0400_0000,
  ONSTACK: 0x0800_0000,
  RESTART: 0x1000_0000,
  NODEFER: 0x4000_0000,
  RESETHAND: 0x8000_0000,
};
export const SI = { USER: 0, KERNEL: 0x80, TIMER: -2, TKILL: -6 };
export const SS = { ONSTACK: 1, DISABLE: 2 };
export const LAST_SIGNAL = 64;

const FIRST_REALTIME = 32;
const MOST_PENDING = 4096;
const SIG_DFL = 0n;
const SIG_IGN = 1n;
/** CHLD, CONT, URG and WINCH, and the four that would stop a process, since nothing could continue it. */
const HARMLESS = new Set([17, 18, 19, 20, 21, 22, 23, 28]);

export const DEFAULT_ACTION: SignalAction = { handler: SIG_DFL, flags: 0, restorer: 0n, mask: 0n };

export const signalName = (signal: number): string =>
  `SIG${NAMES[signal - 1] ?? `RT${signal - FIRST_REALTIME}`}`;
export const signalBit = (signal: number): bigint => 1n << BigInt(signal - 1);

export function setBlocked(task: Task, mask: bigint): void {
  task.blocked = mask & ~(signalBit(SIG.KILL) | signalBit(SIG.STOP));
}

export function actionOf(task: Task, signal: number): SignalAction {
  return task.actions.get(signal) ?? DEFAULT_ACTION;
}

export function isIgnored(task: Task, signal: number): boolean {
  const { handler } = actionOf(task, signal);
  return handler === SIG_IGN || (handler === SIG_DFL && HARMLESS.has(signal));
}

export function sendSignal(task: Task, info: SignalInfo): void {
  const { signal, code } = info;
  if (isIgnored(task, signal) && !(task.blocked & signalBit(signal))) return;
  const merges = signal < FIRST_REALTIME || code === SI.TIMER;
  if (merges && task.pending.some((each) => each.signal === signal)) return;
  if (task.pending.length >= MOST_PENDING) failWith('EAGAIN');
  task.pending.push(info);
}

/** A fault cannot be blocked or ignored: that ends the process. */
export function forceSignal(task: Task, info: SignalInfo): void {
  if (task.blocked & signalBit(info.signal) || isIgnored(task, info.signal)) task.actions.delete(info.signal);
  task.blocked &= ~signalBit(info.signal);
  task.pending.unshift(info);
}

/** Faults go first, then the lowest number. */
export function nextPending({ pending }: Task, among: bigint): SignalInfo | undefined {
  const rank = ({ signal, address }: SignalInfo): number => (address === undefined ? signal : 0);
  return pending.filter(({ signal }) => among & signalBit(signal)).sort((a, b) => rank(a) - rank(b))[0];
}

export function takePending(task: Task, among: bigint): SignalInfo | undefined {
  const info = nextPending(task, among);
  if (info) task.pending.splice(task.pending.indexOf(info), 1);
  return info;
}

export function timerClock({ world }: Kernel, timer: Timer): bigint {
  return world.now(timer.cpu ? 'cpu' : 'monotonic');
}

export function fireTimers(kernel: Kernel): void {
  for (const timer of kernel.task.timers.values()) {
    if (timer.expiry === undefined) continue;
    const late = timerClock(kernel, timer) - timer.expiry;
    if (late < 0n) continue;
    timer.expiry =
      timer.interval > 0n ? timer.expiry + (late / timer.interval + 1n) * timer.interval : undefined;
    if (timer.info.signal !== 0 && kernel.task.pending.length < MOST_PENDING)
      sendSignal(kernel.task, timer.info);
  }
}

/** Sleeps for `timeout` nanoseconds, or until one of the signals is pending. Gives the time left if one is. */
export function waitForSignal(
  kernel: Kernel,
  timeout: bigint | undefined,
  among = ~kernel.task.blocked,
): bigint | undefined {
  const { task, world } = kernel;
  let now = world.now('monotonic');
  const deadline = timeout === undefined ? undefined : now + timeout;
  for (; ; now = world.now('monotonic')) {
    fireTimers(kernel);
    if (nextPending(task, among)) return deadline !== undefined && deadline > now ? deadline - now : 0n;
    if (deadline !== undefined && now >= deadline) return undefined;
    const expiries = [...task.timers.values()]
      .filter(({ cpu, info: { signal } }) => !cpu && signal !== 0 && among & signalBit(signal))
      .map(({ expiry }) => expiry);
    const wake = [deadline, ...expiries]
      .filter((time) => time !== undefined)
      .sort((a, b) => Number(a - b))[0];
    if (wake === undefined)
      throw new AslError(
        'unsupported',
        'the program waits for ever: there is no other thread or process to wake it',
      );
    if (wake > now) world.sleep(wake - now);
  }
}

export function signalStackState({ task, abi, state }: Kernel): SignalContext['stack'] {
  if (!task.signalStack) return { base: 0, size: 0, flags: SS.DISABLE };
  const depth = abi.stackPointer(state) - task.signalStack.base;
  return { ...task.signalStack, flags: depth > 0 && depth <= task.signalStack.size ? SS.ONSTACK : 0 };
}

/** A `siginfo_t`. */
export function packSignalInfo({ abi: { wordSize }, task }: Kernel, info: SignalInfo): Uint8Array {
  const union = wordSize === 8 ? 16 : 12;
  const sender = info.code > 0 || info.code === SI.TIMER ? { pid: 0, uid: 0 } : task.identity;
  const details: StructField[] =
    info.address === undefined
      ? [
          [union, 4, sender.pid],
          [union + 4, 4, sender.uid],
          [union + 8, wordSize, info.value ?? 0],
        ]
      : [[union, wordSize, info.address]];
  return packed(128, [[0, 4, info.signal], [8, 4, info.code], ...details]);
}

function enterHandler(kernel: Kernel, info: SignalInfo, action: SignalAction): void {
  const { task, abi, state } = kernel;
  const stack = signalStackState(kernel);
  const top =
    action.flags & SA.ONSTACK && stack.flags === 0 ? stack.base + stack.size : abi.stackPointer(state);
  abi.enterHandler(kernel, { info, action, blocked: task.suspendedMask ?? task.blocked, stack, top });
  task.suspendedMask = undefined;
  setBlocked(task, task.blocked | action.mask | (action.flags & SA.NODEFER ? 0n : signalBit(info.signal)));
  if (action.flags & SA.RESETHAND) task.actions.delete(info.signal);
}

/** Enters the handler of each signal that is pending and not blocked. Gives the one that ends the process, if any does. */
export function deliverSignals(kernel: Kernel): SignalInfo | undefined {
  const { task } = kernel;
  for (let info; (info = takePending(task, ~task.blocked));) {
    if (isIgnored(task, info.signal)) continue;
    const action = actionOf(task, info.signal);
    if (action.handler === SIG_DFL) return info;
    try {
      enterHandler(kernel, info, action);
    } catch (error) {
      // The stack has no room for the frame.
      if (!(error instanceof SystemError)) throw error;
      if (info.signal === SIG.SEGV) return info;
      forceSignal(task, { signal: SIG.SEGV, code: SI.KERNEL });
    }
  }
  if (task.suspendedMask !== undefined) task.blocked = task.suspendedMask;
  task.suspendedMask = undefined;
  return undefined;
}
