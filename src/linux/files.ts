/** The table of descriptors, and reading and writing each kind of file. */
import { concatBytes } from '../host/bytes.js';
import { failWith, SystemError, type FileStatus, type Handle } from '../host/guest/world.js';
import type { Kernel } from './kernel.js';
import { loadShared, storeShared } from './shared-mappings.js';
import { sendSignal, SI, SIG, waitForSignal } from './signals.js';
import { O, S_IF, type OpenFile, type Pipe } from './task.js';

export const MOST_DESCRIPTORS = 1024;
export const PIPE_CAPACITY = 65536;

/** A call that a signal interrupts, and that SA_RESTART makes again. */
export const RESTARTABLE = 'ERESTARTSYS';

export const canRead = ({ flags }: OpenFile): boolean => (flags & O.ACCMODE) !== O.WRONLY;
export const canWrite = ({ flags }: OpenFile): boolean => (flags & O.ACCMODE) !== 0;

export function fileOf({ task }: Kernel, fd: number): OpenFile {
  return task.descriptors.get(fd)?.file ?? failWith('EBADF');
}

export function handleOf({ source }: Pick<OpenFile, 'source'>): Handle | undefined {
  return 'handle' in source ? source.handle : undefined;
}

export function freeDescriptor({ task }: Kernel, lowest = 0): number {
  let fd = lowest;
  while (task.descriptors.has(fd)) fd++;
  return fd < MOST_DESCRIPTORS ? fd : failWith('EMFILE');
}

export function install(
  kernel: Kernel,
  file: OpenFile,
  closeOnExec: boolean,
  fd = freeDescriptor(kernel),
): number {
  kernel.task.descriptors.set(fd, { file, closeOnExec });
  return fd;
}

/** Closes the host's files that no descriptor and no mapping uses any more. */
export function releaseHandles({ task, user, world }: Kernel): void {
  const used = new Set([
    ...[...task.descriptors.values()].map(({ file }) => handleOf(file)),
    ...user.space.regions.map(({ shared }) => shared),
  ]);
  for (const handle of task.handles) {
    if (!used.has(handle) && task.handles.delete(handle)) world.close(handle);
  }
}

export function hasPipeEnd({ task }: Kernel, pipe: Pipe, end: (file: OpenFile) => boolean): boolean {
  return [...task.descriptors.values()].some(
    ({ file }) => 'pipe' in file.source && file.source.pipe === pipe && end(file),
  );
}

export function madeUpStatus({ task }: Kernel, mode: number): FileStatus {
  const { uid, gid } = task.identity;
  return {
    ...{ dev: 0n, ino: 1n, mode: BigInt(mode), nlink: 1n, uid: BigInt(uid), gid: BigInt(gid), rdev: 0n },
    ...{ size: 0n, blocks: 0n, atimeNs: 0n, mtimeNs: 0n, ctimeNs: 0n },
  };
}

export function statusOf(kernel: Kernel, { source }: Pick<OpenFile, 'source'>): FileStatus {
  if ('handle' in source) return kernel.world.status(source.handle);
  const mode =
    source.kind === 'pipe' ? S_IF.IFO | 0o600 : source.kind === 'text' ? S_IF.REG | 0o444 : S_IF.CHR | 0o666;
  return madeUpStatus(kernel, mode);
}

export const typeOf = ({ mode }: FileStatus): number => Number(mode) & S_IF.MT;

/** Only a signal can end the wait, since the other end of a pipe is in this same process. */
function block(kernel: Kernel, file: OpenFile): never {
  if (file.flags & O.NONBLOCK) failWith('EAGAIN');
  waitForSignal(kernel, undefined);
  return failWith(RESTARTABLE);
}

function readAt(kernel: Kernel, file: OpenFile, length: number, position: number | undefined): Uint8Array {
  const { source } = file;
  const at = position ?? file.position;
  switch (source.kind) {
    case 'stream':
      return kernel.world.read(source.handle, length, position);
    case 'file':
      storeShared(kernel);
      return kernel.world.read(source.handle, length, at);
    case 'folder':
      return failWith('EISDIR');
    case 'text':
      return source.bytes.subarray(at, at + length);
    case 'random':
      return kernel.world.random(length);
    case 'pipe': {
      const { unread } = source.pipe;
      if (position !== undefined) failWith('ESPIPE');
      if (length > 0 && unread.length === 0 && hasPipeEnd(kernel, source.pipe, canWrite)) block(kernel, file);
      source.pipe.unread = unread.subarray(length);
      return unread.subarray(0, length);
    }
    default:
      return new Uint8Array(source.kind === 'null' ? 0 : length);
  }
}

/** With no position, it reads at the file's own, and moves that on. */
export function readFile(kernel: Kernel, file: OpenFile, length: number, position?: number): Uint8Array {
  if (!canRead(file)) failWith('EBADF');
  const bytes = readAt(kernel, file, length, position);
  if (position === undefined) file.position += bytes.length;
  return bytes;
}

function writeAt(kernel: Kernel, file: OpenFile, bytes: Uint8Array, position: number | undefined): number {
  const { source } = file;
  switch (source.kind) {
    case 'stream':
      return kernel.world.write(source.handle, bytes, position);
    case 'file': {
      if (file.flags & O.APPEND && position === undefined)
        file.position = Number(statusOf(kernel, file).size);
      storeShared(kernel);
      const count = kernel.world.write(source.handle, bytes, position ?? file.position);
      loadShared(kernel);
      return count;
    }
    case 'pipe': {
      if (position !== undefined) failWith('ESPIPE');
      if (!hasPipeEnd(kernel, source.pipe, canRead)) failWith('EPIPE');
      const taken = bytes.subarray(0, PIPE_CAPACITY - source.pipe.unread.length);
      if (bytes.length > 0 && taken.length === 0) block(kernel, file);
      source.pipe.unread = concatBytes([source.pipe.unread, taken]);
      return taken.length;
    }
    default:
      return source.kind === 'full' ? failWith('ENOSPC') : bytes.length;
  }
}

export function writeFile(kernel: Kernel, file: OpenFile, bytes: Uint8Array, position?: number): number {
  if (!canWrite(file)) failWith('EBADF');
  try {
    const count = writeAt(kernel, file, bytes, position);
    if (position === undefined) file.position += count;
    return count;
  } catch (error) {
    if (error instanceof SystemError && error.code === 'EPIPE')
      sendSignal(kernel.task, { signal: SIG.PIPE, code: SI.USER });
    throw error;
  }
}
