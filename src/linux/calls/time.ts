/** Clocks, sleeps and timers. */
import { failWith, type Clock } from '../../host/guest/world.js';
import { call, type Kernel, type SystemCalls } from '../kernel.js';
import { LAST_SIGNAL, SI, SIG, timerClock, waitForSignal } from '../signals.js';
import type { Timer } from '../task.js';

export const NANOSECONDS = 1_000_000_000n;
export const TICKS_PER_SECOND = 100n;
const MICROSECOND = 1000n;
const TIMER_ABSTIME = 1;
const SIGEV_NONE = 1;
const MOST_TIMERS = 1024;
/** By `clockid_t`. */
const CLOCKS: Clock[] = ['real', 'monotonic', 'cpu', 'cpu', 'monotonic', 'real', 'monotonic', 'monotonic'];

/** A negative one names the CPU time of a process or thread. */
const clockOf = (id: number): Clock => (id < 0 ? 'cpu' : (CLOCKS[id] ?? failWith('EINVAL')));

/** A `timespec`, or with a `unit` of 1000 a `timeval`, in nanoseconds. `size` is that of each half. */
export function readTime({ user }: Kernel, address: number, size: number, unit = 1n): bigint {
  const [seconds, fraction] = [user.signed(address, size), user.signed(address + size) * unit];
  return seconds < 0n || fraction < 0n || fraction >= NANOSECONDS
    ? failWith('EINVAL')
    : seconds * NANOSECONDS + fraction;
}

function writeTime({ user }: Kernel, address: number, time: bigint, size: number, unit = 1n): void {
  if (address) user.put(address, [time / NANOSECONDS, (time % NANOSECONDS) / unit], size);
}

function writeTimer(kernel: Kernel, address: number, timer: Timer, size: number, unit = 1n): void {
  if (!address) return;
  const left = timer.expiry === undefined ? 0n : timer.expiry - timerClock(kernel, timer);
  writeTime(kernel, address, timer.interval, size, unit);
  writeTime(kernel, address + 2 * size, left < 0n ? unit : left, size, unit);
}

function setTimer(kernel: Kernel, address: number, timer: Timer, size: number, unit = 1n, origin = 0n): void {
  const [interval, value] = [address, address + 2 * size].map((at) =>
    address ? readTime(kernel, at, size, unit) : 0n,
  );
  timer.interval = interval;
  timer.expiry = value === 0n ? undefined : timerClock(kernel, timer) + value - origin;
}

function intervalTimer({ task }: Kernel, which: number): Timer {
  const signal = [SIG.ALRM, SIG.VTALRM, SIG.PROF][which] ?? failWith('EINVAL');
  const timer = task.timers.get(-1 - which) ?? {
    interval: 0n,
    cpu: which > 0,
    info: { signal, code: SI.KERNEL },
  };
  task.timers.set(-1 - which, timer);
  return timer;
}

function createTimer({ task, user }: Kernel, clock: number, event: number, idAt: number): void {
  let id = 0;
  while (task.timers.has(id)) id++;
  if (id >= MOST_TIMERS) failWith('EAGAIN');
  const [given, notify] = event
    ? [0, 4].map((at) => Number(user.signed(event + user.wordSize + at, 4)))
    : [SIG.ALRM, 0];
  if (notify !== SIGEV_NONE && (given < 1 || given > LAST_SIGNAL)) failWith('EINVAL');
  const info = {
    signal: notify === SIGEV_NONE ? 0 : given,
    code: SI.TIMER,
    value: event ? user.unsigned(event) : BigInt(id),
  };
  user.put(idAt, [id], 4);
  task.timers.set(id, { interval: 0n, cpu: clockOf(clock) === 'cpu', clock: clockOf(clock), info });
}

const timerOf = ({ task }: Kernel, id: number): Timer =>
  (id >= 0 && task.timers.get(id)) || failWith('EINVAL');

/** The calls that take a `timespec`. `size` is that of each half of it. */
export function clockCalls(size: number): SystemCalls {
  const sleep = (kernel: Kernel, duration: bigint, leftAt: number): void => {
    const left = waitForSignal(kernel, duration);
    if (left === undefined) return;
    writeTime(kernel, leftAt, left, size);
    failWith('EINTR');
  };
  return {
    clock_gettime: call('ip', (k, id, at) =>
      writeTime(k, at || failWith('EFAULT'), k.world.now(clockOf(id)), size),
    ),
    clock_getres: call('ip', (k, id, at) =>
      writeTime(k, at, clockOf(id) === 'monotonic' ? 1n : MICROSECOND, size),
    ),
    nanosleep: call('pp', (k, at, left) => sleep(k, readTime(k, at, size), left)),
    clock_nanosleep: call('iipp', (k, id, flags, at, left) => {
      const [clock, time] = [clockOf(id), readTime(k, at, size)];
      if (flags & TIMER_ABSTIME) sleep(k, time - k.world.now(clock), 0);
      else sleep(k, time, left);
    }),
    timer_gettime: call('ip', (k, id, at) => writeTimer(k, at, timerOf(k, id), size)),
    timer_settime: call('iipp', (k, id, flags, at, oldAt) => {
      const timer = timerOf(k, id);
      writeTimer(k, oldAt, timer, size);
      setTimer(k, at, timer, size, 1n, flags & TIMER_ABSTIME ? k.world.now(timer.clock!) : 0n);
    }),
    futex: call('piup', (k, address, operation, expected, timeAt) => {
      // With one thread, nobody is there to be woken, and only time or a signal ends a wait.
      const [WAIT, WAIT_BITSET, REALTIME] = [0, 9, 0x100];
      const command = operation & 0x7f;
      if (command !== WAIT && command !== WAIT_BITSET) return;
      if (k.user.unsigned(address, 4) !== BigInt(expected)) failWith('EAGAIN');
      const origin = command === WAIT ? 0n : k.world.now(operation & REALTIME ? 'real' : 'monotonic');
      failWith(
        waitForSignal(k, timeAt ? readTime(k, timeAt, size) - origin : undefined) === undefined
          ? 'ETIMEDOUT'
          : 'EINTR',
      );
    }),
  };
}

export const TIME_CALLS: SystemCalls = {
  gettimeofday: call('pp', (k, at, zoneAt) => {
    writeTime(k, at, k.world.now('real'), k.abi.wordSize, MICROSECOND);
    if (zoneAt) k.user.put(zoneAt, [0, 0], 4);
  }),
  times: call('p', ({ world, user }, at) => {
    const ticks = (clock: Clock): bigint => (world.now(clock) * TICKS_PER_SECOND) / NANOSECONDS;
    if (at) user.put(at, [ticks('cpu'), 0, 0, 0]);
    return Number(ticks('monotonic'));
  }),
  getrusage: call('ip', (k, who, at) => {
    k.user.put(at, new Array<number>(18).fill(0));
    if (who >= 0) writeTime(k, at, k.world.now('cpu'), k.abi.wordSize, MICROSECOND);
  }),
  getitimer: call('ip', (k, which, at) =>
    writeTimer(k, at, intervalTimer(k, which), k.abi.wordSize, MICROSECOND),
  ),
  setitimer: call('ipp', (k, which, at, oldAt) => {
    writeTimer(k, oldAt, intervalTimer(k, which), k.abi.wordSize, MICROSECOND);
    setTimer(k, at, intervalTimer(k, which), k.abi.wordSize, MICROSECOND);
  }),
  timer_create: call('ipp', createTimer),
  timer_getoverrun: call('i', (k, id) => void timerOf(k, id)),
  timer_delete: call('i', (k, id) => void (timerOf(k, id) && k.task.timers.delete(id))),
};
