/** The calls that take a path. What a path may reach is decided by the host's sandbox. */
import {
  bytesOfText,
  failWith,
  SystemError,
  type FileStatus,
  type FileTarget,
} from '../../host/guest/world.js';
import { fileOf, freeDescriptor, handleOf, install, releaseHandles, statusOf, typeOf } from '../files.js';
import { call, type Kernel, type SystemCalls } from '../kernel.js';
import { descriptorNamed, ownFile, ownLink } from '../own-files.js';
import { O, S_IF, type OpenFile } from '../task.js';
import { packed, type StructField } from '../user-memory.js';
import { NANOSECONDS } from './time.js';
import { truncate } from './transfer.js';

export const AT = { FDCWD: -100, SYMLINK_NOFOLLOW: 0x100, REMOVEDIR: 0x200, EMPTY_PATH: 0x1000 };
const UTIME = { NOW: 0x3fff_ffffn, OMIT: 0x3fff_fffen };
const RENAME_NOREPLACE = 1;

function pathAt(kernel: Kernel, folder: number, address: number): string {
  const path = kernel.user.string(address) || failWith('ENOENT');
  if (path.startsWith('/')) return path;
  const file = folder === AT.FDCWD ? undefined : fileOf(kernel, folder);
  if (file && file.source.kind !== 'folder') failWith('ENOTDIR');
  return `${(file?.path ?? kernel.task.cwd).replace(/\/$/, '')}/${path}`;
}

function openPath(kernel: Kernel, path: string, flags: number, mode: number): OpenFile {
  const { world, task } = kernel;
  const kept = (flags & ~(O.CREAT | O.EXCL | O.TRUNC | O.CLOEXEC)) | O.LARGEFILE;
  const other = descriptorNamed(kernel, path);
  if (other !== undefined) return task.descriptors.get(other)?.file ?? failWith('ENOENT');
  const own = ownFile(kernel, path);
  if (own?.kind === 'text' && flags & O.ACCMODE) failWith('EACCES');
  if (own) return { source: own, path, flags: kept, position: 0 };
  if (flags & O.TMPFILE) failWith('ENOTSUP');
  const has = (flag: number): boolean => (flags & flag) !== 0;
  const handle = world.open(path, {
    read: (flags & O.ACCMODE) !== O.WRONLY,
    write: has(O.ACCMODE),
    append: has(O.APPEND),
    truncate: has(O.TRUNC),
    create: has(O.CREAT) ? mode & ~task.umask : undefined,
    exclusive: has(O.CREAT) && has(O.EXCL),
    directory: has(O.DIRECTORY),
    noFollow: has(O.NOFOLLOW),
  });
  task.handles.add(handle);
  const kind = typeOf(world.status(handle)) === S_IF.DIR ? 'folder' : 'file';
  return { source: { kind, handle }, path: world.canonical(path), flags: kept, position: 0 };
}

function open(kernel: Kernel, folder: number, address: number, flags: number, mode: number): number {
  const fd = freeDescriptor(kernel);
  return install(
    kernel,
    openPath(kernel, pathAt(kernel, folder, address), flags, mode),
    (flags & O.CLOEXEC) !== 0,
    fd,
  );
}

/** The open file or the path that a call's folder, path and flags mean. */
function subjectAt(
  kernel: Kernel,
  folder: number,
  address: number,
  flags: number,
): Pick<OpenFile, 'source'> | (FileTarget & object) {
  const follow = !(flags & AT.SYMLINK_NOFOLLOW);
  if (flags & AT.EMPTY_PATH && (address === 0 || kernel.user.string(address) === ''))
    return folder === AT.FDCWD ? { path: kernel.task.cwd, follow } : fileOf(kernel, folder);
  const path = pathAt(kernel, folder, address);
  const source =
    kernel.task.descriptors.get(descriptorNamed(kernel, path) ?? -1)?.file.source ?? ownFile(kernel, path);
  return source ? { source } : { path, follow };
}

function statusAt(kernel: Kernel, folder: number, address: number, flags: number): FileStatus {
  const subject = subjectAt(kernel, folder, address, flags);
  return 'source' in subject ? statusOf(kernel, subject) : kernel.world.status(subject);
}

function targetAt(kernel: Kernel, folder: number, address: number, flags: number): FileTarget {
  const subject = subjectAt(kernel, folder, address, flags);
  return 'source' in subject ? (handleOf(subject) ?? failWith('EPERM')) : subject;
}

function packExtendedStatus(status: FileStatus): Uint8Array {
  const time = (offset: number, value: bigint): StructField[] => [
    [offset, 8, value / NANOSECONDS],
    [offset + 8, 4, value % NANOSECONDS],
  ];
  const device = (offset: number, value: bigint): StructField[] => [
    [offset, 4, (value >> 8n) & 0xfffn],
    [offset + 4, 4, (value & 0xffn) | ((value >> 12n) & 0xfff00n)],
  ];
  const { nlink, uid, gid, mode, ino, size, blocks } = status;
  const words = [0x7ff, 4096, 0, 0, nlink, uid, gid, mode].map((value, i): StructField => [4 * i, 4, value]);
  const doublewords = [ino, size, blocks].map((value, i): StructField => [32 + 8 * i, 8, value]);
  const times = [...time(64, status.atimeNs), ...time(96, status.ctimeNs), ...time(112, status.mtimeNs)];
  return packed(256, [
    ...words,
    ...doublewords,
    ...times,
    ...device(128, status.rdev),
    ...device(136, status.dev),
  ]);
}

function access(kernel: Kernel, folder: number, address: number, mode: number): void {
  const subject = subjectAt(kernel, folder, address, 0);
  if (!('source' in subject)) kernel.world.access(subject.path, mode);
}

function readLink(kernel: Kernel, folder: number, address: number, buffer: number, room: number): number {
  if (room <= 0) failWith('EINVAL');
  const path = pathAt(kernel, folder, address);
  const target = (ownLink(kernel, path) ?? kernel.world.readLink(path)).slice(0, room);
  kernel.user.write(buffer, bytesOfText(target));
  return target.length;
}

function changeFolder({ world, task }: Kernel, path: string): void {
  if (typeOf(world.status({ path, follow: true })) !== S_IF.DIR) failWith('ENOTDIR');
  task.cwd = world.canonical(path);
}

function exists({ world }: Kernel, path: string): boolean {
  try {
    return Boolean(world.status({ path, follow: false }));
  } catch (error) {
    if (error instanceof SystemError && error.code === 'ENOENT') return false;
    throw error;
  }
}

function rename(
  kernel: Kernel,
  fromFolder: number,
  fromAt: number,
  folder: number,
  address: number,
  flags = 0,
): void {
  const [from, path] = [pathAt(kernel, fromFolder, fromAt), pathAt(kernel, folder, address)];
  if (flags & ~RENAME_NOREPLACE) failWith('EINVAL');
  if (flags && exists(kernel, path)) failWith('EEXIST');
  kernel.world.change({ kind: 'rename', from, path });
}

/** A file keeps its owner, so only a change that changes nothing succeeds. */
function changeOwner({ uid, gid }: FileStatus, newUid: number, newGid: number): void {
  if (![-1, Number(uid)].includes(newUid) || ![-1, Number(gid)].includes(newGid)) failWith('EPERM');
}

/** `size` is that of each half of a `timespec`. */
export function fileTimeCalls(size: number): SystemCalls {
  return {
    utimensat: call('ippi', (kernel, folder, address, times, flags) => {
      const { world, user } = kernel;
      const target = targetAt(kernel, folder, address, address ? flags : AT.EMPTY_PATH);
      const [status, now] = [world.status(target), world.now('real')];
      const [atimeNs, mtimeNs] = [status.atimeNs, status.mtimeNs].map((old, i) => {
        const fraction = times ? user.signed(times + (2 * i + 1) * size, user.wordSize) : UTIME.NOW;
        if (fraction === UTIME.NOW || fraction === UTIME.OMIT) return fraction === UTIME.NOW ? now : old;
        return user.signed(times + 2 * i * size, size) * NANOSECONDS + fraction;
      });
      world.change({ kind: 'utimes', target, atimeNs, mtimeNs });
    }),
  };
}

/** The host's disks are not the guest's business, so every file system is the same roomy one. */
function describeFileSystem({ user }: Kernel, buffer: number): void {
  const [TMPFS_MAGIC, BLOCKS, LONGEST_NAME, ST_VALID] = [0x0102_1994, 1 << 20, 255, 0x20];
  const identifier = new Array<number>(8 / user.wordSize).fill(0);
  user.put(buffer, [
    TMPFS_MAGIC,
    4096,
    BLOCKS,
    BLOCKS,
    BLOCKS,
    BLOCKS,
    BLOCKS,
    ...identifier,
    LONGEST_NAME,
    4096,
    ST_VALID,
    0,
    0,
    0,
    0,
  ]);
}

export const PATH_CALLS: SystemCalls = {
  statfs: call('pp', (k, path, buffer) => statusAt(k, AT.FDCWD, path, 0) && describeFileSystem(k, buffer)),
  fstatfs: call('ip', (k, fd, buffer) => fileOf(k, fd) && describeFileSystem(k, buffer)),
  // `ls -l` and `cp` ask, and know that a file system may have none.
  ...Object.fromEntries(
    ['get', 'lget', 'fget', 'list', 'llist', 'flist'].map((verb) => [
      `${verb}xattr`,
      call('', () => failWith('ENOTSUP')),
    ]),
  ),
  openat: call('ipii', open),
  fstat: call('ip', (k, fd, buffer) => k.user.write(buffer, k.abi.packStatus(statusOf(k, fileOf(k, fd))))),
  fstatat: call('ippi', (k, folder, path, buffer, flags) =>
    k.user.write(buffer, k.abi.packStatus(statusAt(k, folder, path, flags))),
  ),
  statx: call('ipiup', (k, folder, path, flags, _mask, buffer) =>
    k.user.write(buffer, packExtendedStatus(statusAt(k, folder, path, flags))),
  ),
  faccessat: call('ipi', access),
  faccessat2: call('ipi', access),
  readlinkat: call('ippi', readLink),
  getcwd: call('pn', ({ user, task: { cwd } }, buffer, room) => {
    if (cwd.length >= room) failWith('ERANGE');
    user.write(buffer, bytesOfText(`${cwd}\0`));
    return cwd.length + 1;
  }),
  chdir: call('p', (k, path) => changeFolder(k, pathAt(k, AT.FDCWD, path))),
  fchdir: call('i', (k, fd) => changeFolder(k, fileOf(k, fd).path ?? failWith('ENOTDIR'))),
  umask: call('u', ({ task }, mask) => {
    const old = task.umask;
    task.umask = mask & 0o777;
    return old;
  }),
  mkdirat: call('ipu', (k, folder, path, mode) =>
    k.world.change({ kind: 'mkdir', path: pathAt(k, folder, path), mode: mode & ~k.task.umask }),
  ),
  unlinkat: call('ipi', (k, folder, path, flags) =>
    k.world.change({ kind: flags & AT.REMOVEDIR ? 'rmdir' : 'unlink', path: pathAt(k, folder, path) }),
  ),
  renameat: call('ipip', rename),
  renameat2: call('ipipu', rename),
  linkat: call('ipip', (k, fromFolder, from, folder, path) =>
    k.world.change({ kind: 'link', from: pathAt(k, fromFolder, from), path: pathAt(k, folder, path) }),
  ),
  symlinkat: call('pip', (k, from, folder, path) =>
    k.world.change({ kind: 'symlink', from: k.user.string(from), path: pathAt(k, folder, path) }),
  ),
  fchmod: call('iu', (k, fd, mode) =>
    k.world.change({ kind: 'chmod', target: targetAt(k, fd, 0, AT.EMPTY_PATH), mode }),
  ),
  fchmodat: call('ipu', (k, folder, path, mode) =>
    k.world.change({ kind: 'chmod', target: targetAt(k, folder, path, 0), mode }),
  ),
  fchown: call('iii', (k, fd, uid, gid) => changeOwner(statusOf(k, fileOf(k, fd)), uid, gid)),
  fchownat: call('ipiii', (k, folder, path, uid, gid, flags) =>
    changeOwner(statusAt(k, folder, path, flags), uid, gid),
  ),
  truncate: call('pl', (k, path, size) => {
    truncate(k, openPath(k, pathAt(k, AT.FDCWD, path), O.WRONLY, 0), size);
    releaseHandles(k);
  }),
};
