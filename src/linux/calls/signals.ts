/** The calls that set up, send and wait for signals. Returning from a handler is the architecture's. */
import { failWith } from '../../host/guest/world.js';
import { call, type Kernel, type SystemCalls } from '../kernel.js';
import { actionOf, isIgnored, packSignalInfo, sendSignal, setBlocked, signalBit } from '../signals.js';
import { LAST_SIGNAL, SI, SIG, signalStackState, SS, takePending, waitForSignal } from '../signals.js';
import type { SignalInfo } from '../task.js';
import { readTime } from './time.js';

const MASK_SIZE = 8;

function checkSignal(signal: number, lowest = 1): void {
  if (signal < lowest || signal > LAST_SIGNAL) failWith('EINVAL');
}

function setAction(
  { task, user }: Kernel,
  signal: number,
  address: number,
  oldAt: number,
  maskSize: number,
): void {
  checkSignal(signal);
  if (maskSize !== MASK_SIZE || (address && (signal === SIG.KILL || signal === SIG.STOP))) failWith('EINVAL');
  const old = actionOf(task, signal);
  const maskOffset = 3 * user.wordSize;
  if (address) {
    const [handler, flags, restorer] = [0, 1, 2].map((i) => user.unsigned(address + i * user.wordSize));
    const mask = user.unsigned(address + maskOffset, MASK_SIZE);
    task.actions.set(signal, { handler, flags: Number(BigInt.asUintN(32, flags)), restorer, mask });
    while (isIgnored(task, signal) && takePending(task, signalBit(signal)));
  }
  if (!oldAt) return;
  user.put(oldAt, [old.handler, old.flags, old.restorer]);
  user.put(oldAt + maskOffset, [old.mask], MASK_SIZE);
}

function setMask(
  { task, user }: Kernel,
  how: number,
  address: number,
  oldAt: number,
  maskSize: number,
): void {
  if (maskSize !== MASK_SIZE) failWith('EINVAL');
  const old = task.blocked;
  if (address) {
    const mask = user.unsigned(address, MASK_SIZE);
    setBlocked(task, [old | mask, old & ~mask, mask][how] ?? failWith('EINVAL'));
  }
  if (oldAt) user.put(oldAt, [old], MASK_SIZE);
}

/** Takes the alternate stack from a `stack_t`. */
export function setSignalStack(kernel: Kernel, address: number): void {
  const { task, user, abi } = kernel;
  const flags = Number(user.unsigned(address + user.wordSize, 4)) & 0x7fff_ffff;
  const size = Number(user.unsigned(address + 2 * user.wordSize));
  if (signalStackState(kernel).flags === SS.ONSTACK) failWith('EPERM');
  if (flags > SS.DISABLE) failWith('EINVAL');
  if (flags !== SS.DISABLE && size < abi.smallestSignalStack) failWith('ENOMEM');
  task.signalStack = flags === SS.DISABLE ? undefined : { base: user.pointer(address), size };
}

/** The process can see no other, so it can signal only itself. */
function kill({ task }: Kernel, ids: number[], info: SignalInfo): void {
  checkSignal(info.signal, 0);
  if (ids.some((id) => id !== 0 && Math.abs(id) !== task.identity.pid)) failWith('ESRCH');
  if (info.signal !== 0) sendSignal(task, info);
}

function queued({ user }: Kernel, signal: number, address: number): SignalInfo {
  return {
    signal,
    code: Number(user.signed(address + 8, 4)),
    value: user.unsigned(address + 16 + user.wordSize),
  };
}

/** `size` is that of each half of a `timespec`. */
export function signalWaitCalls(size: number): SystemCalls {
  return {
    rt_sigtimedwait: call('ppp', (kernel, maskAt, infoAt, timeAt) => {
      const { task, user } = kernel;
      const wanted = user.unsigned(maskAt, MASK_SIZE);
      const left = waitForSignal(
        kernel,
        timeAt ? readTime(kernel, timeAt, size) : undefined,
        wanted | ~task.blocked,
      );
      const info = takePending(task, wanted) ?? failWith(left === undefined ? 'EAGAIN' : 'EINTR');
      if (infoAt) user.write(infoAt, packSignalInfo(kernel, info));
      return info.signal;
    }),
  };
}

export const SIGNAL_CALLS: SystemCalls = {
  rt_sigaction: call('ippn', setAction),
  rt_sigprocmask: call('ippn', setMask),
  rt_sigpending: call('p', ({ task, user }, at) =>
    user.put(at, [task.pending.reduce((mask, { signal }) => mask | signalBit(signal), 0n)], MASK_SIZE),
  ),
  rt_sigsuspend: call('p', (kernel, at) => {
    const { task, user } = kernel;
    task.suspendedMask = task.blocked;
    setBlocked(task, user.unsigned(at, MASK_SIZE));
    waitForSignal(kernel, undefined);
    failWith('EINTR');
  }),
  sigaltstack: call('pp', (kernel, address, oldAt) => {
    const { base, flags, size } = signalStackState(kernel);
    if (address) setSignalStack(kernel, address);
    if (oldAt) kernel.user.put(oldAt, [base, flags, size]);
  }),
  kill: call('ii', (k, pid, signal) => kill(k, [pid], { signal, code: SI.USER })),
  tkill: call('ii', (k, thread, signal) => kill(k, [thread], { signal, code: SI.TKILL })),
  tgkill: call('iii', (k, pid, thread, signal) => kill(k, [pid, thread], { signal, code: SI.TKILL })),
  rt_sigqueueinfo: call('iip', (k, pid, signal, at) => kill(k, [pid], queued(k, signal, at))),
  rt_tgsigqueueinfo: call('iiip', (k, pid, thread, signal, at) =>
    kill(k, [pid, thread], queued(k, signal, at)),
  ),
};
