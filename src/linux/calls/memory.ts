/** The heap and mappings. */
import { failWith, fromGuestText } from '../../host/guest/world.js';
import { PAGE, pageUp, PROT, slice, type Region } from '../address-space.js';
import { canRead, canWrite, fileOf, readFile, releaseHandles, statusOf, typeOf } from '../files.js';
import { noticeImage } from '../images.js';
import { call, noteOnce, type Kernel, type SystemCalls } from '../kernel.js';
import { storeShared } from '../shared-mappings.js';
import { S_IF, type OpenFile } from '../task.js';

const MAP = { SHARED: 1, PRIVATE: 2, FIXED: 0x10, ANONYMOUS: 0x20, FIXED_NOREPLACE: 0x10_0000 };
const MREMAP = { MAYMOVE: 1, FIXED: 2 };
const MADV_DONTNEED = 4;
const BASIC_PROTECTION = PROT.READ | PROT.WRITE | PROT.EXEC;
/** PROT_SEM and PROT_GROWSDOWN. */
const IGNORED_PROTECTION = 0x0100_0008;
/** Linux's usual `vm.mmap_min_addr` and `vm.max_map_count`. */
export const LOWEST_ADDRESS = 0x8000;
const MOST_REGIONS = 65530;
const FILE_CHUNK = 1 << 24;

function endOf({ abi }: Kernel, start: number, length: number, tooFar = 'ENOMEM'): number {
  if (start % PAGE !== 0) failWith('EINVAL');
  return start + length <= abi.layout.end ? pageUp(start + length) : failWith(tooFar);
}

function checkedProtection({ abi, machine }: Kernel, protection: number): number {
  const known = BASIC_PROTECTION | abi.extraProtection(machine);
  return protection & ~(known | IGNORED_PROTECTION) ? failWith('EINVAL') : protection & known;
}

export function findRoom({ user: { space }, abi: { layout } }: Kernel, length: number, hint = 0): number {
  if (space.regions.length >= MOST_REGIONS) failWith('ENOMEM');
  if (hint >= LOWEST_ADDRESS && hint + length <= layout.end && space.within(hint, hint + length).length === 0)
    return hint;
  return space.findFree(length, LOWEST_ADDRESS, layout.mappings) ?? failWith('ENOMEM');
}

function unmap(kernel: Kernel, start: number, end: number): void {
  const regions = kernel.user.space.within(start, end);
  storeShared(kernel, regions);
  kernel.user.unmap(start, end);
  if (regions.some(({ shared }) => shared !== undefined)) releaseHandles(kernel);
}

function checkMappable(kernel: Kernel, file: OpenFile, shared: boolean, protection: number): void {
  if (!canRead(file) || (shared && protection & PROT.WRITE && !canWrite(file))) failWith('EACCES');
  if (typeOf(statusOf(kernel, file)) !== S_IF.REG) failWith('ENODEV');
}

function mapFile(kernel: Kernel, place: Region, file: OpenFile, offset: number, shared: boolean): void {
  const { user } = kernel;
  let done = 0;
  for (let more = true; more && place.start + done < place.end;) {
    const bytes = readFile(kernel, file, Math.min(FILE_CHUNK, place.end - place.start - done), offset + done);
    user.memory.writeBytes(BigInt(place.start + done), bytes);
    done += bytes.length;
    more = bytes.length === FILE_CHUNK;
  }
  const sharing =
    shared && file.source.kind === 'file'
      ? { shared: file.source.handle, neverWritable: !canWrite(file) }
      : {};
  const region = { ...place, name: file.path, offset, ...sharing };
  const overlaps = (other: Region): boolean =>
    other.shared !== undefined &&
    other.name === file.path &&
    other.offset! < offset + done &&
    offset < other.offset! + other.end - other.start;
  if (shared && user.space.regions.some(overlaps))
    noteOnce(
      kernel,
      `${fromGuestText(file.path ?? 'a file')} is mapped shared twice, and a store through one mapping is not seen through the other`,
    );
  const fileEnd = pageUp(place.start + done);
  user.space.replace(place.start, place.end, [
    slice(region, 0, fileEnd),
    { ...slice(region, fileEnd, Infinity), pastEnd: true },
  ]);
  if (place.protection & PROT.EXEC) noticeImage(kernel, file, region);
}

export function map(
  kernel: Kernel,
  hint: number,
  length: number,
  wanted: number,
  flags: number,
  fd: number,
  offset: number,
): number {
  const { user, abi } = kernel;
  const protection = checkedProtection(kernel, wanted);
  if (length === 0 || offset % PAGE !== 0 || !(flags & (MAP.SHARED | MAP.PRIVATE))) failWith('EINVAL');
  if (length > abi.layout.end) failWith('ENOMEM');
  const given = flags & MAP.ANONYMOUS ? undefined : fileOf(kernel, fd);
  const file = given?.source.kind === 'zero' ? undefined : given;
  const shared = (flags & MAP.SHARED) !== 0;
  if (file) checkMappable(kernel, file, shared, protection);
  const fixed = flags & (MAP.FIXED | MAP.FIXED_NOREPLACE);
  const start = fixed ? hint : findRoom(kernel, pageUp(length), pageUp(hint));
  const end = endOf(kernel, start, length);
  if (start < LOWEST_ADDRESS) failWith('EPERM');
  if (flags & MAP.FIXED_NOREPLACE && user.space.within(start, end).length > 0) failWith('EEXIST');
  unmap(kernel, start, end);
  user.map({ start, end, protection });
  if (file) mapFile(kernel, { start, end, protection }, file, offset, shared);
  return start;
}

function protect(kernel: Kernel, start: number, length: number, wanted: number): void {
  const { user } = kernel;
  const [end, protection] = [endOf(kernel, start, length), checkedProtection(kernel, wanted)];
  if (!user.space.isMapped(start, end)) failWith('ENOMEM');
  if (protection & PROT.WRITE && user.space.within(start, end).some((region) => region.neverWritable))
    failWith('EACCES');
  // Linux never takes the tags from a page.
  user.protect(start, end, (region) => protection | (region.protection & PROT.MTE));
}

function remap(
  kernel: Kernel,
  start: number,
  oldLength: number,
  newLength: number,
  flags: number,
  target: number,
): number {
  const { user, abi } = kernel;
  const oldEnd = endOf(kernel, start, oldLength, 'EFAULT');
  const length = pageUp(newLength);
  if (length === 0 || oldLength === 0 || length > abi.layout.end || flags > 3 || flags === MREMAP.FIXED)
    failWith('EINVAL');
  if (!user.space.isMapped(start, oldEnd)) failWith('EFAULT');
  const keptEnd = Math.min(oldEnd, start + length);
  const staysPut = keptEnd === start + length || findRoom(kernel, start + length - oldEnd, oldEnd) === oldEnd;
  if (!staysPut && !(flags & MREMAP.MAYMOVE)) failWith('ENOMEM');
  const to = flags & MREMAP.FIXED ? target : staysPut ? start : findRoom(kernel, length);
  if (flags & MREMAP.FIXED && (to < LOWEST_ADDRESS || (to < oldEnd && start < endOf(kernel, to, length))))
    failWith('EINVAL');
  const regions = user.space.within(start, keptEnd);
  if (to !== start) {
    unmap(kernel, to, to + length);
    user.move(start, keptEnd, to);
  }
  const moved = regions.map((region) => ({
    ...region,
    start: region.start + to - start,
    end: region.end + to - start,
  }));
  moved.push({ ...moved.pop()!, end: to + length });
  user.space.replace(start, keptEnd, []);
  user.space.replace(to, to + length, moved);
  unmap(kernel, keptEnd, oldEnd);
  const last = moved.at(-1)!;
  const grown = slice(last, to + keptEnd - start, Infinity);
  if (grown.shared !== undefined)
    user.memory.writeBytes(
      BigInt(grown.start),
      kernel.world.read(grown.shared, grown.end - grown.start, grown.offset),
    );
  return to;
}

function setBreak({ task: { heap }, user, abi }: Kernel, end: number): number {
  const [from, to] = [pageUp(heap.end), pageUp(end)];
  if (end < heap.start || end > abi.layout.mappings || (to > from && user.space.within(from, to).length > 0))
    return heap.end;
  if (to > from) user.map({ start: from, end: to, protection: PROT.READ | PROT.WRITE, name: '[heap]' });
  else user.unmap(to, from);
  return (heap.end = end);
}

function mappedRegions(kernel: Kernel, start: number, length: number): Region[] {
  const end = endOf(kernel, start, length);
  return kernel.user.space.isMapped(start, end) ? kernel.user.space.within(start, end) : failWith('ENOMEM');
}

const nothingToDo = call('', () => 0);

export const MEMORY_CALLS: SystemCalls = {
  brk: call('p', setBreak),
  mmap: call('pniiil', map),
  munmap: call('pn', (k, start, length) =>
    unmap(k, start, endOf(k, start, length || failWith('EINVAL'), 'EINVAL')),
  ),
  mprotect: call('pni', protect),
  mremap: call('pnnup', remap),
  msync: call('pn', (k, start, length) => storeShared(k, mappedRegions(k, start, length))),
  madvise: call('pni', (k, start, length, advice) => {
    for (const region of mappedRegions(k, start, length)) {
      if (advice === MADV_DONTNEED && region.offset === undefined) k.user.discard(region.start, region.end);
    }
  }),
  mincore: call('pnp', (k, start, length, vector) => {
    mappedRegions(k, start, length);
    k.user.write(vector, new Uint8Array(pageUp(length) / PAGE).fill(1));
  }),
  // Nothing is ever swapped out, and there is one processor.
  mlock: nothingToDo,
  mlock2: nothingToDo,
  munlock: nothingToDo,
  mlockall: nothingToDo,
  munlockall: nothingToDo,
  membarrier: nothingToDo,
};
