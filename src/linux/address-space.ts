/** A process's mappings, and the permissions that they give each page. The bytes themselves are in Memory. */
import type { Handle } from '../host/guest/world.js';
import type { Bus, MemoryUse } from '../runtime/bus.js';
import { Failure } from '../runtime/failure.js';

export const PAGE = 4096;
export const PROT = { READ: 1, WRITE: 2, EXEC: 4, BTI: 0x10, MTE: 0x20 };

export const pageDown = (address: number): number => address - (address % PAGE);
export const pageUp = (address: number): number => pageDown(address + PAGE - 1);

/** A process's addresses have at most 48 bits, so they are numbers here. */
export interface Region {
  readonly start: number;
  readonly end: number;
  readonly protection: number;
  /** A file's path, or a name such as `[stack]`. */
  readonly name?: string;
  /** Where in the file `start` is. */
  readonly offset?: number;
  /** The file that stores go back to. */
  readonly shared?: Handle;
  /** A shared mapping of a file that was not opened for writing. */
  readonly neverWritable?: boolean;
  /** It lies past the end of its file, so any access is a bus error. */
  readonly pastEnd?: boolean;
}

export interface PageFault {
  readonly address: bigint;
  readonly use: MemoryUse;
  readonly region: Region | undefined;
}

/** As on most Arm processors, a page that can be written or executed can be read. */
const NEEDS = { read: PROT.READ | PROT.WRITE | PROT.EXEC, write: PROT.WRITE, fetch: PROT.EXEC };
const VERBS = { read: 'a load from', write: 'a store to', fetch: 'a fetch from' };
const LACKS = { read: 'readable', write: 'writable', fetch: 'executable' };

export function slice(region: Region, start: number, end: number): Region {
  const from = Math.max(start, region.start);
  const offset = region.offset === undefined ? undefined : region.offset + from - region.start;
  return { ...region, start: from, end: Math.min(end, region.end), offset };
}

function isPlain({ offset }: Region): boolean {
  return offset === undefined;
}

export class AddressSpace implements Bus {
  /** In order of address. The list is replaced and never changed, so that a clone can share it. */
  regions: readonly Region[] = [];
  /** The access that was last refused. */
  fault: PageFault | undefined;

  clone(): AddressSpace {
    return Object.assign(new AddressSpace(), this);
  }

  allows(page: number, use: MemoryUse): boolean {
    const region = this.regionAt(page * PAGE);
    return region !== undefined && !region.pastEnd && (region.protection & NEEDS[use]) !== 0;
  }

  read(address: bigint, size: number, use: MemoryUse): never {
    // An access that runs over the end of a good page faults at the start of the next.
    const at = this.allows(Number(address >> 12n), use) ? (address | 0xfffn) + 1n : address;
    const region = this.regionAt(Number(at));
    this.fault = { address: at, use, region };
    const cause = !region ? 'not mapped' : region.pastEnd ? 'past the end of its file' : `not ${LACKS[use]}`;
    throw new Failure('fault', `${VERBS[use]} 0x${at.toString(16)}, which is ${cause}`);
  }

  write(address: bigint, size: number): never {
    return this.read(address, size, 'write');
  }

  isGuarded(page: number): boolean {
    return ((this.regionAt(page * PAGE)?.protection ?? 0) & PROT.BTI) !== 0;
  }

  isTagged(page: number): boolean {
    return ((this.regionAt(page * PAGE)?.protection ?? 0) & PROT.MTE) !== 0;
  }

  regionAt(address: number): Region | undefined {
    const region = this.regions[this.firstEndingAfter(address)] as Region | undefined;
    return region && region.start <= address ? region : undefined;
  }

  /** The parts of regions that lie in the range. */
  within(start: number, end: number): Region[] {
    return this.regions
      .slice(this.firstEndingAfter(start), this.firstEndingAfter(end) + 1)
      .filter((region) => region.start < end)
      .map((region) => slice(region, start, end));
  }

  isMapped(start: number, end: number): boolean {
    return (
      this.within(start, end).reduce((sum, region) => sum + region.end - region.start, 0) === end - start
    );
  }

  /** The highest free range of this length that ends at or below `top`. */
  findFree(length: number, bottom: number, top: number): number | undefined {
    let end = top;
    for (let i = this.regions.length - 1; i >= 0 && end - this.regions[i].end < length; i--)
      end = Math.min(end, this.regions[i].start);
    return end - length >= bottom ? end - length : undefined;
  }

  /** Puts these regions in place of whatever the range held. */
  replace(start: number, end: number, regions: readonly Region[]): void {
    const first = Math.max(0, this.firstEndingAfter(start) - 1);
    const last = this.firstEndingAfter(end) + 1;
    const near = this.regions.slice(first, last);
    const pieces = [
      ...near.filter((region) => region.start < start).map((region) => slice(region, 0, start)),
      ...regions,
      ...near.filter((region) => region.end > end).map((region) => slice(region, end, Infinity)),
    ];
    this.regions = this.regions.slice(0, first).concat(joined(pieces), this.regions.slice(last));
  }

  private firstEndingAfter(address: number): number {
    let [low, high] = [0, this.regions.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.regions[middle].end <= address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Neighbours that are alike become one, so that a growing heap stays one region. */
function joined(regions: readonly Region[]): Region[] {
  const result: Region[] = [];
  for (const region of regions.filter(({ start, end }) => start < end)) {
    const last = result.at(-1);
    const alike =
      last?.end === region.start && last.protection === region.protection && last.name === region.name;
    if (alike && isPlain(last) && isPlain(region)) result[result.length - 1] = { ...last, end: region.end };
    else result.push(region);
  }
  return result;
}
