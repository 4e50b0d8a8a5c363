/** Who the process is, what it runs on, and its end. */
import { latin1 } from '../../host/bytes.js';
import { bytesOfText, failWith } from '../../host/guest/world.js';
import { MOST_DESCRIPTORS } from '../files.js';
import { call, type Kernel, type SystemCall, type SystemCalls } from '../kernel.js';
import { storeShared } from '../shared-mappings.js';
import { NANOSECONDS } from './time.js';

export const STACK_SIZE = 8 << 20;
const UNLIMITED = 2n ** 64n - 1n;
const RLIMIT = { STACK: 3, CORE: 4, NOFILE: 7, LAST: 15 };
const USUAL_LIMITS = new Map([
  [RLIMIT.STACK, [BigInt(STACK_SIZE), UNLIMITED]],
  [RLIMIT.CORE, [0n, UNLIMITED]],
  [RLIMIT.NOFILE, [BigInt(MOST_DESCRIPTORS), BigInt(MOST_DESCRIPTORS)]],
]);
const PR = {
  SET_PDEATHSIG: 1,
  GET_DUMPABLE: 3,
  SET_DUMPABLE: 4,
  SET_NAME: 15,
  GET_NAME: 16,
  SET_NO_NEW_PRIVS: 38,
  GET_NO_NEW_PRIVS: 39,
};
const UTSNAME_FIELD = 65;
const MOST_RANDOM = 1 << 25;

/** Limits are remembered, and not enforced. */
function limit(
  { task, user }: Kernel,
  resource: number,
  address: number,
  oldAt: number,
  size?: number,
): void {
  if (resource > RLIMIT.LAST) failWith('EINVAL');
  const old = task.limits.get(resource) ?? USUAL_LIMITS.get(resource) ?? [UNLIMITED, UNLIMITED];
  if (address) {
    const [soft, hard] = [0, size ?? user.wordSize].map((offset) => user.unsigned(address + offset, size));
    if (soft > hard) failWith('EINVAL');
    task.limits.set(resource, [soft, hard]);
  }
  if (oldAt) user.put(oldAt, old, size);
}

/** The options of `prctl` that every architecture has. */
export function controlProcess({ task, user }: Kernel, option: number, argument: number): number | void {
  switch (option) {
    case PR.SET_NAME:
      return void (task.name = latin1(user.read(argument, user.reach(argument, 15, 'read'))).split('\0')[0]);
    case PR.GET_NAME:
      return user.write(argument, bytesOfText(task.name.padEnd(16, '\0')));
    case PR.SET_PDEATHSIG:
    case PR.SET_DUMPABLE:
    case PR.SET_NO_NEW_PRIVS:
      return void task.controls.set(option, argument);
    case PR.GET_DUMPABLE:
      return task.controls.get(PR.SET_DUMPABLE) ?? 1;
    case PR.GET_NO_NEW_PRIVS:
      return task.controls.get(PR.SET_NO_NEW_PRIVS) ?? 0;
    default:
      failWith('EINVAL');
  }
}

const exit = call('i', (kernel, status) => {
  storeShared(kernel);
  kernel.task.exitStatus = status & 0xff;
  return null;
});

const own = (key: 'pid' | 'uid' | 'gid'): SystemCall => call('', ({ task }) => task.identity[key]);
const constant = (value: number): SystemCall => call('', () => value);

const getThreeIds = (key: 'uid' | 'gid'): SystemCall =>
  call('ppp', ({ task, user }, ...addresses) =>
    addresses.forEach((at) => user.put(at, [task.identity[key]], 4)),
  );

/** It may only become who it already is. */
const setIds = (key: 'uid' | 'gid', signature: string): SystemCall =>
  call(signature, ({ task }, ...ids) =>
    ids.every((id) => id === -1 || id === task.identity[key]) ? 0 : failWith('EPERM'),
  );

export const IDENTITY_CALLS: SystemCalls = {
  exit,
  exit_group: exit,
  getpid: own('pid'),
  gettid: own('pid'),
  getpgid: own('pid'),
  getsid: own('pid'),
  set_tid_address: own('pid'),
  getppid: constant(1),
  setpgid: constant(0),
  getuid: own('uid'),
  geteuid: own('uid'),
  getgid: own('gid'),
  getegid: own('gid'),
  getresuid: getThreeIds('uid'),
  getresgid: getThreeIds('gid'),
  getgroups: constant(0),
  setuid: setIds('uid', 'i'),
  setgid: setIds('gid', 'i'),
  setreuid: setIds('uid', 'ii'),
  setregid: setIds('gid', 'ii'),
  setresuid: setIds('uid', 'iii'),
  setresgid: setIds('gid', 'iii'),
  wait4: call('', () => failWith('ECHILD')),
  waitid: call('', () => failWith('ECHILD')),
  set_robust_list: constant(0),
  // Every program on glibc tries this, and does as well without it, so it earns no note.
  rseq: call('', () => failWith('ENOSYS')),
  personality: constant(0),
  prctl: call('ip', controlProcess),

  getrlimit: call('up', (k, resource, at) => limit(k, resource, 0, at)),
  setrlimit: call('up', (k, resource, at) => limit(k, resource, at, 0)),
  prlimit64: call('iupp', (k, _pid, resource, at, oldAt) => limit(k, resource, at, oldAt, 8)),

  sched_yield: constant(0),
  sched_getscheduler: constant(0),
  sched_get_priority_min: call('i', (_, policy) => (policy === 1 || policy === 2 ? 1 : 0)),
  sched_get_priority_max: call('i', (_, policy) => (policy === 1 || policy === 2 ? 99 : 0)),
  sched_getparam: call('ip', ({ user }, _pid, at) => user.put(at, [0], 4)),
  sched_setaffinity: call('inp', ({ user }, _pid, _size, at) =>
    user.unsigned(at, 1) & 1n ? 0 : failWith('EINVAL'),
  ),
  sched_getaffinity: call('inp', ({ user }, _pid, size, at) => {
    if (size < user.wordSize) failWith('EINVAL');
    user.put(at, [1]);
    return user.wordSize;
  }),
  getcpu: call('pp', ({ user }, ...addresses) =>
    addresses.filter(Boolean).forEach((at) => user.put(at, [0], 4)),
  ),
  // The kernel gives 20 less the nice value.
  getpriority: constant(20),
  setpriority: constant(0),

  uname: call('p', ({ user, abi }, at) => {
    const fields = ['Linux', 'localhost', '6.1.0', '#1 asl-interp', abi.machineName, '(none)'];
    user.write(at, bytesOfText(fields.map((field) => field.padEnd(UTSNAME_FIELD, '\0')).join('')));
  }),
  sysinfo: call('p', ({ user, world, machine }, at) => {
    const pages = Math.floor(machine.limits.memory / 4096);
    // The uptime, three loads, six sizes, the number of processes, two more sizes, and the unit of the sizes.
    user.put(at, [world.now('monotonic') / NANOSECONDS, 0, 0, 0, pages, pages, 0, 0, 0, 0, 1, 0, 0, 4096]);
  }),
  getrandom: call('pn', ({ user, world }, at, length) => {
    const bytes = world.random(Math.min(length, MOST_RANDOM));
    user.write(at, bytes);
    return bytes.length;
  }),
};
