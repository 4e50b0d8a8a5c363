/** Reading, writing and seeking. */
import { concatBytes } from '../../host/bytes.js';
import { bytesOfText, failWith } from '../../host/guest/world.js';
import { canWrite, fileOf, handleOf, readFile, statusOf, typeOf, writeFile } from '../files.js';
import { call, type Kernel, type SystemCalls } from '../kernel.js';
import { storeShared } from '../shared-mappings.js';
import { S_IF, type OpenFile } from '../task.js';
import { packed } from '../user-memory.js';

/** Linux too may move less than it is asked to. */
const MOST_AT_ONCE = 1 << 28;
const COPY_CHUNK = 1 << 20;
const MOST_VECTORS = 1024;

type Span = readonly [address: number, length: number];

function spansOf({ user }: Kernel, address: number, count: number): Span[] {
  if (count < 0 || count > MOST_VECTORS) failWith('EINVAL');
  return Array.from({ length: count }, (_, i) => {
    const at = address + 2 * i * user.wordSize;
    return [user.pointer(at), Number(user.unsigned(at + user.wordSize))];
  });
}

/** As much of the spans as can be used, up to the first bad address. */
function usable({ user }: Kernel, spans: readonly Span[], use: 'read' | 'write'): Span[] {
  const result: Span[] = [];
  let total = 0;
  for (const [address, length] of spans) {
    const reach = user.reach(address, Math.min(length, MOST_AT_ONCE - total), use);
    result.push([address, reach]);
    total += reach;
    if (reach < length) return total > 0 ? result : failWith('EFAULT');
  }
  return result;
}

function positioned(kernel: Kernel, file: OpenFile, position: number | undefined): number | undefined {
  if (position === undefined) return undefined;
  if (position < 0) failWith('EINVAL');
  return file.source.kind === 'stream' && typeOf(statusOf(kernel, file)) !== S_IF.REG
    ? failWith('ESPIPE')
    : position;
}

function read(kernel: Kernel, fd: number, wanted: readonly Span[], position?: number): number {
  const file = fileOf(kernel, fd);
  const spans = usable(kernel, wanted, 'write');
  const total = spans.reduce((sum, [, length]) => sum + length, 0);
  const bytes = readFile(kernel, file, total, positioned(kernel, file, position));
  let done = 0;
  for (const [address, length] of spans) kernel.user.write(address, bytes.subarray(done, (done += length)));
  return bytes.length;
}

function write(kernel: Kernel, fd: number, spans: readonly Span[], position?: number): number {
  const file = fileOf(kernel, fd);
  const bytes = concatBytes(usable(kernel, spans, 'read').map((span) => kernel.user.read(...span)));
  return writeFile(kernel, file, bytes, positioned(kernel, file, position));
}

/** `offsetAt` points to the position to read from, or is null for the file's own. */
export function sendFile(
  kernel: Kernel,
  to: number,
  from: number,
  offsetAt: number,
  count: number,
  size?: number,
): number {
  const [source, sink] = [fileOf(kernel, from), fileOf(kernel, to)];
  if (source.source.kind !== 'file') failWith('EINVAL');
  const start = offsetAt ? Number(kernel.user.signed(offsetAt, size)) : source.position;
  const sent = writeFile(kernel, sink, readFile(kernel, source, Math.min(count, COPY_CHUNK), start));
  if (offsetAt) kernel.user.put(offsetAt, [start + sent], size);
  else source.position += sent;
  return sent;
}

export function seek(kernel: Kernel, fd: number, offset: number, whence: number): number {
  const file = fileOf(kernel, fd);
  const { source } = file;
  const status = statusOf(kernel, file);
  if (source.kind === 'pipe' || (source.kind === 'stream' && typeOf(status) !== S_IF.REG)) failWith('ESPIPE');
  const size = source.kind === 'text' ? source.bytes.length : Number(status.size);
  // SEEK_DATA and SEEK_HOLE see no holes.
  if ((whence === 3 || whence === 4) && offset >= size) failWith('ENXIO');
  const position = [offset, file.position + offset, size + offset, offset, size][whence] ?? -1;
  if (position < 0 || !Number.isSafeInteger(position)) failWith('EINVAL');
  if (source.kind === 'stream' && position !== file.position)
    file.source = { kind: 'file', handle: source.handle };
  if (source.kind === 'folder' && position === 0) source.entries = undefined;
  return (file.position = position);
}

export function truncate(kernel: Kernel, file: OpenFile, size: number): void {
  const handle = handleOf(file);
  if (handle === undefined || size < 0 || !canWrite(file)) failWith('EINVAL');
  storeShared(kernel);
  kernel.world.change({ kind: 'truncate', handle, size });
}

function listFolder(kernel: Kernel, fd: number, address: number, room: number): number {
  const file = fileOf(kernel, fd);
  const { source } = file;
  if (source.kind !== 'folder') return failWith('ENOTDIR');
  if (!source.entries) {
    const { ino } = statusOf(kernel, file);
    source.entries = [
      ...['.', '..'].map((name) => ({ name, ino, mode: S_IF.DIR })),
      ...kernel.world.list(file.path!),
    ];
  }
  let done = 0;
  for (; file.position < source.entries.length; file.position++) {
    const { name, ino, mode } = source.entries[file.position];
    const size = (19 + name.length + 1 + 7) & ~7;
    if (done + size > room) return done || failWith('EINVAL');
    const entry = packed(size, [
      [0, 8, ino],
      [8, 8, file.position + 1],
      [16, 2, size],
      [18, 1, mode >> 12],
    ]);
    entry.set(bytesOfText(name), 19);
    kernel.user.write(address + done, entry);
    done += size;
  }
  return done;
}

const onOpenFile = call('i', (kernel, fd) => void fileOf(kernel, fd));

export const TRANSFER_CALLS: SystemCalls = {
  read: call('ipn', (k, fd, address, length) => read(k, fd, [[address, length]])),
  write: call('ipn', (k, fd, address, length) => write(k, fd, [[address, length]])),
  pread64: call('ipno', (k, fd, address, length, at) => read(k, fd, [[address, length]], at)),
  pwrite64: call('ipno', (k, fd, address, length, at) => write(k, fd, [[address, length]], at)),
  readv: call('ipi', (k, fd, vectors, count) => read(k, fd, spansOf(k, vectors, count))),
  writev: call('ipi', (k, fd, vectors, count) => write(k, fd, spansOf(k, vectors, count))),
  preadv: call('ipil', (k, fd, vectors, count, at) => read(k, fd, spansOf(k, vectors, count), at)),
  pwritev: call('ipil', (k, fd, vectors, count, at) => write(k, fd, spansOf(k, vectors, count), at)),
  sendfile: call('iipn', sendFile),
  // Callers take this to mean that they must copy it themselves.
  copy_file_range: call('', () => failWith('EXDEV')),
  fallocate: call('', () => failWith('ENOTSUP')),
  lseek: call('ili', seek),
  ftruncate: call('il', (k, fd, size) => truncate(k, fileOf(k, fd), size)),
  getdents64: call('ipu', listFolder),
  fsync: onOpenFile,
  fdatasync: onOpenFile,
  syncfs: onOpenFile,
  fadvise64: onOpenFile,
  readahead: onOpenFile,
  // There is no other process to keep out.
  flock: onOpenFile,
  sync: call('', (k) => storeShared(k)),
};
