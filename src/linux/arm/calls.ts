/** The calls that the EABI has and AArch64 lacks. Most are an older or a wider spelling of a common one. */
import { failWith } from '../../host/guest/world.js';
import { PAGE } from '../address-space.js';
import { duplicateTo, poll, select } from '../calls/descriptors.js';
import { commonCalls, timespecCalls } from '../calls/dispatch.js';
import { AT } from '../calls/paths.js';
import { readTime } from '../calls/time.js';
import { fileOf } from '../files.js';
import { call, type Kernel, type SystemCall, type SystemCalls } from '../kernel.js';
import { forceSignal, SIG, waitForSignal } from '../signals.js';
import { O } from '../task.js';
import { leaveHandler } from './frame.js';
import { get, set } from './registers.js';

const COMMON = commonCalls(4);
const HERE = AT.FDCWD;
const MILLISECOND = 1_000_000n;
const TRAP_BRKPT = 1;
/** F_GETLK64, F_SETLK64 and F_SETLKW64 are this far past their namesakes. */
const WIDE_LOCKS = { first: 12, last: 14, distance: 7 };

/** A common call, with its arguments made from these. */
function via(name: string, signature: string, adapt = (...args: number[]): number[] => args): SystemCall {
  return call(signature, (kernel, ...args) => COMMON[name].run(kernel, ...adapt(...args)));
}

function renamed(calls: SystemCalls, names: string, rename: (name: string) => string): SystemCalls {
  return Object.fromEntries(names.split(' ').map((name) => [rename(name), calls[name]]));
}

const joined = (low: number, high: number): number => high * 2 ** 32 + low;

function seekWide(kernel: Kernel, fd: number, high: number, low: number, at: number, whence: number): void {
  kernel.user.put(at, [COMMON.lseek.run(kernel, fd, joined(low, high), whence) as number], 8);
}

/** A `struct statfs64` is a `struct statfs` whose five counts have 64 bits. */
function fileSystemWide(name: string, signature: string): SystemCall {
  return call(`${signature}up`, (kernel, subject, _size, at) => {
    COMMON[name].run(kernel, subject, at);
    const words = Array.from({ length: 16 }, (_, i) => kernel.user.unsigned(at + 4 * i));
    kernel.user.put(
      at,
      words.flatMap((word, i) => (i >= 2 && i < 7 ? [word, 0n] : word)),
    );
  });
}

/** Without a folder to start from. */
const BY_PATH: SystemCalls = {
  open: via('openat', 'pii', (...args) => [HERE, ...args]),
  creat: via('openat', 'pi', (path, mode) => [HERE, path, O.CREAT | O.WRONLY | O.TRUNC, mode]),
  access: via('faccessat', 'pi', (...args) => [HERE, ...args]),
  readlink: via('readlinkat', 'ppi', (...args) => [HERE, ...args]),
  mkdir: via('mkdirat', 'pu', (...args) => [HERE, ...args]),
  chmod: via('fchmodat', 'pu', (...args) => [HERE, ...args]),
  chown32: via('fchownat', 'pii', (...args) => [HERE, ...args, 0]),
  lchown32: via('fchownat', 'pii', (...args) => [HERE, ...args, AT.SYMLINK_NOFOLLOW]),
  stat64: via('fstatat', 'pp', (...args) => [HERE, ...args, 0]),
  lstat64: via('fstatat', 'pp', (...args) => [HERE, ...args, AT.SYMLINK_NOFOLLOW]),
  unlink: via('unlinkat', 'p', (path) => [HERE, path, 0]),
  rmdir: via('unlinkat', 'p', (path) => [HERE, path, AT.REMOVEDIR]),
  rename: via('renameat', 'pp', (from, to) => [HERE, from, HERE, to]),
  link: via('linkat', 'pp', (from, to) => [HERE, from, HERE, to]),
  symlink: via('symlinkat', 'pp', (from, to) => [from, HERE, to]),
};

/** With 64-bit offsets and times, or 32-bit identities. */
const WIDENED: SystemCalls = {
  ...renamed(COMMON, 'fstat fstatat', (name) => `${name}64`),
  ...renamed(
    COMMON,
    'getuid getgid geteuid getegid getresuid getresgid getgroups fchown',
    (name) => `${name}32`,
  ),
  ...renamed(COMMON, 'setuid setgid setreuid setregid setresuid setresgid', (name) => `${name}32`),
  ...renamed(timespecCalls(8), 'clock_gettime timer_gettime timer_settime', (name) => `${name}64`),
  ...renamed(
    timespecCalls(8),
    'clock_getres clock_nanosleep utimensat pselect6 ppoll rt_sigtimedwait futex',
    (name) => `${name}_time64`,
  ),
  mmap2: via('mmap', 'pniiiu', (...args) => args.with(5, args[5] * PAGE)),
  _llseek: call('iiupi', seekWide),
  statfs64: fileSystemWide('statfs', 'p'),
  fstatfs64: fileSystemWide('fstatfs', 'i'),
  truncate64: via('truncate', 'po'),
  ftruncate64: via('ftruncate', 'io'),
  sendfile64: via('sendfile', 'iipn', (...args) => [...args, 8]),
  preadv: via('preadv', 'ipiui', (fd, vectors, count, low, high) => [fd, vectors, count, joined(low, high)]),
  pwritev: via('pwritev', 'ipiui', (fd, vectors, count, low, high) => [
    fd,
    vectors,
    count,
    joined(low, high),
  ]),
  fcntl64: via('fcntl', 'iip', (fd, command, argument) => {
    const isLock = command >= WIDE_LOCKS.first && command <= WIDE_LOCKS.last;
    return [fd, isLock ? command - WIDE_LOCKS.distance : command, argument];
  }),
  arm_fadvise64_64: COMMON.fadvise64,
  ugetrlimit: COMMON.getrlimit,
};

/** These numbers take structures of 16-bit fields, which the common calls of the same names do not fill. */
const NARROW = ['fstat', 'getresuid', 'getresgid'];

export const ARM_CALLS: SystemCalls = {
  ...Object.fromEntries(Object.entries(COMMON).filter(([name]) => !NARROW.includes(name))),
  ...BY_PATH,
  ...WIDENED,
  pipe: via('pipe2', 'p', (at) => [at, 0]),
  dup2: call('ii', (k, from, to) => (from === to ? fileOf(k, from) && to : duplicateTo(k, from, to, 0))),
  poll: call('pui', (k, fds, count, wait) =>
    poll(k, fds, count, wait < 0 ? undefined : BigInt(wait) * MILLISECOND),
  ),
  _newselect: call('ipppp', (k, count, reads, writes, exceptions, time) =>
    select(k, count, [reads, writes, exceptions], time ? readTime(k, time, 4, 1000n) : undefined),
  ),
  pause: call('', (k) => {
    waitForSignal(k, undefined);
    failWith('EINTR');
  }),
  getpgrp: COMMON.getpgid,
  sigreturn: call('', (k) => leaveHandler(k, false)),
  rt_sigreturn: call('', (k) => leaveHandler(k, true)),
  set_tls: call('p', ({ state }, pointer) => set(state, 'tpidruro', pointer)),
  get_tls: call('', ({ state }) => Number(get(state, 'tpidruro'))),
  // Code is always fetched as it now is.
  cacheflush: call('', () => 0),
  breakpoint: call('', ({ task, state }) =>
    forceSignal(task, { signal: SIG.TRAP, code: TRAP_BRKPT, address: state.pc }),
  ),
};
