/** Duplicating, closing, controlling and polling descriptors. */
import { failWith } from '../../host/guest/world.js';
import { canRead, canWrite, fileOf, freeDescriptor, hasPipeEnd, install, releaseHandles } from '../files.js';
import { MOST_DESCRIPTORS, PIPE_CAPACITY } from '../files.js';
import { call, type Kernel, type SystemCalls } from '../kernel.js';
import { setBlocked, waitForSignal } from '../signals.js';
import { O, type OpenFile } from '../task.js';
import { packed } from '../user-memory.js';
import { readTime } from './time.js';

const F = {
  DUPFD: 0,
  GETFD: 1,
  SETFD: 2,
  GETFL: 3,
  SETFL: 4,
  GETLK: 5,
  SETLK: 6,
  SETLKW: 7,
  DUPFD_CLOEXEC: 1030,
  GETPIPE_SZ: 1032,
};
const F_UNLCK = 2;
const IOCTL = {
  TCGETS: 0x5401,
  TCSETS: 0x5402,
  TCSETSW: 0x5403,
  TCSETSF: 0x5404,
  TIOCGPGRP: 0x540f,
  TIOCGWINSZ: 0x5413,
  FIONREAD: 0x541b,
};
const POLL = { IN: 1, OUT: 4, ERR: 8, HUP: 16, NVAL: 32 };

function close(kernel: Kernel, fd: number): void {
  if (!kernel.task.descriptors.delete(fd)) failWith('EBADF');
  releaseHandles(kernel);
}

export function duplicateTo(kernel: Kernel, from: number, to: number, flags: number): number {
  if (to < 0 || to >= MOST_DESCRIPTORS) failWith('EBADF');
  install(kernel, fileOf(kernel, from), (flags & O.CLOEXEC) !== 0, to);
  releaseHandles(kernel);
  return to;
}

function control(kernel: Kernel, fd: number, command: number, argument: number): number | void {
  const descriptor = kernel.task.descriptors.get(fd) ?? failWith('EBADF');
  const { file } = descriptor;
  const changeable = O.APPEND | O.NONBLOCK;
  switch (command) {
    case F.DUPFD:
    case F.DUPFD_CLOEXEC:
      if (argument >= MOST_DESCRIPTORS) failWith('EINVAL');
      return install(kernel, file, command === F.DUPFD_CLOEXEC, freeDescriptor(kernel, argument));
    case F.GETFD:
      return Number(descriptor.closeOnExec);
    case F.SETFD:
      return void (descriptor.closeOnExec = (argument & 1) !== 0);
    case F.GETFL:
      return file.flags;
    case F.SETFL:
      return void (file.flags = (file.flags & ~changeable) | (argument & changeable));
    // No other process holds a lock.
    case F.GETLK:
      return kernel.user.put(argument, [F_UNLCK], 2);
    case F.SETLK:
    case F.SETLKW:
      return;
    case F.GETPIPE_SZ:
      return PIPE_CAPACITY;
    default:
      failWith('EINVAL');
  }
}

/** A terminal in its usual line-by-line mode. */
function usualTerminalModes(): Uint8Array {
  const modes = packed(36, [
    [0, 4, 0x500],
    [4, 4, 5],
    [8, 4, 0xbf],
    [12, 4, 0x8a3b],
  ]);
  modes.set([3, 0x1c, 0x7f, 0x15, 4, 0, 1, 0, 0x11, 0x13, 0x1a, 0, 0x12, 0xf, 0x17, 0x16], 17);
  return modes;
}

/** No request reaches the host, so a guest can neither change the user's terminal nor type into it. */
function ioctl(kernel: Kernel, fd: number, request: number, address: number): void {
  const { source } = fileOf(kernel, fd);
  const { user, world, task } = kernel;
  if (request === IOCTL.FIONREAD && source.kind === 'pipe')
    return user.put(address, [source.pipe.unread.length], 4);
  const terminal = (source.kind === 'stream' && world.stream(source.handle).terminal) || failWith('ENOTTY');
  if (request === IOCTL.TCGETS) user.write(address, usualTerminalModes());
  else if (request === IOCTL.TIOCGWINSZ) user.put(address, [terminal.rows, terminal.columns, 0, 0], 2);
  else if (request === IOCTL.TIOCGPGRP) user.put(address, [task.identity.pid], 4);
  else if (![IOCTL.TCSETS, IOCTL.TCSETSW, IOCTL.TCSETSF].includes(request)) failWith('ENOTTY');
}

export function makePipe(kernel: Kernel, address: number, flags: number): void {
  kernel.user.put(address, [0, 0], 4);
  const source = { kind: 'pipe', pipe: { unread: new Uint8Array() } } as const;
  const ends = [0, O.WRONLY].map((access) =>
    install(kernel, { source, flags: access | (flags & O.NONBLOCK), position: 0 }, (flags & O.CLOEXEC) !== 0),
  );
  kernel.user.put(address, ends, 4);
}

/** Anything but a pipe of the process's own counts as ready, and the read then waits. */
function readiness(kernel: Kernel, file: OpenFile): number {
  if (file.source.kind !== 'pipe') return POLL.IN | POLL.OUT;
  const { pipe } = file.source;
  if (canRead(file))
    return (pipe.unread.length > 0 ? POLL.IN : 0) | (hasPipeEnd(kernel, pipe, canWrite) ? 0 : POLL.HUP);
  return (
    (pipe.unread.length < PIPE_CAPACITY ? POLL.OUT : 0) | (hasPipeEnd(kernel, pipe, canRead) ? 0 : POLL.ERR)
  );
}

function waitUnlessReady(kernel: Kernel, ready: number, timeout: bigint | undefined, maskAt: number): number {
  if (ready > 0) return ready;
  const { task, user } = kernel;
  if (maskAt) {
    task.suspendedMask = task.blocked;
    setBlocked(task, user.unsigned(maskAt, 8));
  }
  return waitForSignal(kernel, timeout) === undefined ? 0 : failWith('EINTR');
}

export function poll(
  kernel: Kernel,
  address: number,
  count: number,
  timeout: bigint | undefined,
  maskAt = 0,
): number {
  const { user, task } = kernel;
  if (count > MOST_DESCRIPTORS) failWith('EINVAL');
  let ready = 0;
  for (let at = address; at < address + 8 * count; at += 8) {
    const fd = Number(user.signed(at, 4));
    const file = task.descriptors.get(fd)?.file;
    const wanted = Number(user.unsigned(at + 4, 2)) | POLL.ERR | POLL.HUP;
    const events = file ? readiness(kernel, file) & wanted : fd < 0 ? 0 : POLL.NVAL;
    user.put(at + 6, [events], 2);
    if (events) ready++;
  }
  return waitUnlessReady(kernel, ready, timeout, maskAt);
}

/** `sets` point to the descriptors to read, to write, and to watch for exceptions. */
export function select(
  kernel: Kernel,
  count: number,
  sets: number[],
  timeout: bigint | undefined,
  maskAt = 0,
): number {
  if (count < 0) failWith('EINVAL');
  let ready = 0;
  [POLL.IN | POLL.HUP, POLL.OUT | POLL.ERR, 0].forEach((wanted, i) => {
    if (!sets[i]) return;
    const bits = kernel.user.read(sets[i], Math.ceil(Math.min(count, MOST_DESCRIPTORS) / 8));
    for (let fd = 0; fd < 8 * bits.length; fd++) {
      if (!(bits[fd >> 3] & (1 << (fd & 7)))) continue;
      if (fd < count && readiness(kernel, fileOf(kernel, fd)) & wanted) ready++;
      else bits[fd >> 3] ^= 1 << (fd & 7);
    }
    kernel.user.write(sets[i], bits);
  });
  return waitUnlessReady(kernel, ready, timeout, maskAt);
}

/** `size` is that of each half of a `timespec`. */
export function pollingCalls(size: number): SystemCalls {
  const timeout = (kernel: Kernel, at: number): bigint | undefined =>
    at ? readTime(kernel, at, size) : undefined;
  return {
    ppoll: call('pupp', (k, fds, count, time, mask) => poll(k, fds, count, timeout(k, time), mask)),
    pselect6: call('ippppp', (k, count, reads, writes, exceptions, time, mask) =>
      select(k, count, [reads, writes, exceptions], timeout(k, time), mask && k.user.pointer(mask)),
    ),
  };
}

export const DESCRIPTOR_CALLS: SystemCalls = {
  close: call('i', close),
  close_range: call('uuu', (k, first, last, flags) => {
    for (const [fd, descriptor] of k.task.descriptors) {
      if (fd < first || fd > last) continue;
      if (flags & 4) descriptor.closeOnExec = true;
      else close(k, fd);
    }
  }),
  dup: call('i', (k, fd) => install(k, fileOf(k, fd), false)),
  dup3: call('iii', (k, from, to, flags) =>
    from === to ? failWith('EINVAL') : duplicateTo(k, from, to, flags),
  ),
  fcntl: call('iip', control),
  ioctl: call('iup', ioctl),
  pipe2: call('pi', makePipe),
};
