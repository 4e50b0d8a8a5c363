import type { Bus, MemoryUse } from './bus.js';
import { budget, pastLimit } from './limits.js';
import { highWord, lowWord } from './words.js';

export const PAGE_SIZE = 4096;
const LAST_PAGE = 2 ** 52 - 1;

interface Page {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Only its owner may write it; any other memory takes a copy first. */
  readonly owner: object | undefined;
}

function newPage(bytes: Uint8Array, owner?: object): Page {
  return { bytes, view: new DataView(bytes.buffer), owner };
}

/** Of the address with these two words. */
export function pageOfWords(low: number, high: number): number {
  return (high >>> 0) * 0x10_0000 + (low >>> 12);
}

function pageNumber(address: bigint): number {
  return pageOfWords(lowWord(address), highWord(address));
}

const BLANK = newPage(new Uint8Array(PAGE_SIZE));

export interface ByteRun {
  readonly address: bigint;
  readonly bytes: Uint8Array;
}

/** Sparse, little-endian and 64-bit. Addresses wrap, and what was never written is zero. */
export class Memory {
  bus: Bus | undefined = undefined;
  private pages = new Map<number, Page>();
  private identity = {};
  private lastWritten = BLANK;
  private lastWrittenNumber = -1;

  /** Cheap: the two share pages until either writes. */
  clone(): Memory {
    const copy = new Memory();
    copy.pages = new Map(this.pages);
    copy.bus = this.bus?.clone();
    this.identity = {};
    return copy;
  }

  /** In bytes, of the pages that have been written. */
  get size(): number {
    return this.pages.size * PAGE_SIZE;
  }

  /** A read by the processor. `read` and `readBytes` go past the bus, as a loader or a debugger does. */
  load(address: bigint, size: number, use: MemoryUse = 'read'): number | bigint {
    return this.isOrdinary(address, size, use)
      ? this.read(address, size)
      : this.bus!.read(address, size, use);
  }

  /** A write by the processor. */
  store(address: bigint, size: number, value: number | bigint): void {
    if (this.isOrdinary(address, size, 'write')) this.write(address, size, value);
    else this.bus!.write(address, size, value);
  }

  /** The page's bytes, to read. A write of a shared or blank page gives it other bytes. */
  viewOf(page: number): DataView {
    return (this.pages.get(page) ?? BLANK).view;
  }

  /** The page's bytes, to write until the next `clone`. */
  writableViewOf(page: number): DataView {
    return this.writable(page).view;
  }

  private isOrdinary(address: bigint, size: number, use: MemoryUse): boolean {
    const { bus } = this;
    let allowed = true;
    if (bus) eachPiece(address, size, (page) => (allowed &&= bus.allows(page, use)));
    return allowed;
  }

  /** A number up to 4 bytes, and a bigint beyond. */
  read(address: bigint, size: number): number | bigint {
    const offset = lowWord(address) & 0xfff;
    if (offset + size <= PAGE_SIZE) {
      const { view } = this.pages.get(pageNumber(address)) ?? BLANK;
      if (size === 1) return view.getUint8(offset);
      if (size === 2) return view.getUint16(offset, true);
      if (size === 4) return view.getUint32(offset, true);
      if (size === 8) return view.getBigUint64(offset, true);
    }
    const value = this.readBytes(address, size).reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    return size > 4 ? value : Number(value);
  }

  write(address: bigint, size: number, value: number | bigint): void {
    const offset = lowWord(address) & 0xfff;
    if (offset + size <= PAGE_SIZE) {
      const { view } = this.writable(pageNumber(address));
      if (size === 1) return view.setUint8(offset, Number(value));
      if (size === 2) return view.setUint16(offset, Number(value), true);
      if (size === 4) return view.setUint32(offset, Number(value), true);
      if (size === 8) return view.setBigUint64(offset, BigInt(value), true);
    }
    this.writeBytes(
      address,
      Uint8Array.from({ length: size }, (_, i) => Number((BigInt(value) >> BigInt(8 * i)) & 0xffn)),
    );
  }

  readBytes(address: bigint, size: number): Uint8Array {
    const bytes = new Uint8Array(size);
    eachPiece(address, size, (page, offset, done, length) =>
      bytes.set((this.pages.get(page) ?? BLANK).bytes.subarray(offset, offset + length), done),
    );
    return bytes;
  }

  writeBytes(address: bigint, bytes: Uint8Array): void {
    eachPiece(address, bytes.length, (page, offset, done, length) =>
      this.writable(page).bytes.set(bytes.subarray(done, done + length), offset),
    );
  }

  /** Makes the pages from `first` up to `end` zero again. */
  discard(first: number, end: number): void {
    this.takePages(first, end);
  }

  /** Moves the pages from `first` up to `end`, to where nothing has been written. */
  movePages(first: number, end: number, to: number): void {
    for (const [number, page] of this.takePages(first, end)) this.pages.set(number - first + to, page);
  }

  private takePages(first: number, end: number): [number, Page][] {
    const numbers =
      end - first < this.pages.size
        ? Array.from({ length: end - first }, (_, i) => first + i).filter((number) => this.pages.has(number))
        : [...this.pages.keys()].filter((number) => number >= first && number < end);
    const taken = numbers.map((number): [number, Page] => [number, this.pages.get(number)!]);
    for (const number of numbers) this.pages.delete(number);
    this.lastWrittenNumber = -1;
    return taken;
  }

  /** The runs of bytes that differ from `earlier`, as they are here, in order of address. */
  changesFrom(earlier: Memory): ByteRun[] {
    const numbers = [...new Set([...this.pages.keys(), ...earlier.pages.keys()])]
      .filter((number) => this.pages.get(number) !== earlier.pages.get(number))
      .sort((a, b) => a - b);
    const spans: { start: bigint; end: bigint }[] = [];
    for (const number of numbers) {
      const [now, then] = [this, earlier].map((memory) => (memory.pages.get(number) ?? BLANK).bytes);
      const [nowWords, thenWords] = [now, then].map(
        (bytes) => new Int32Array(bytes.buffer, bytes.byteOffset, PAGE_SIZE / 4),
      );
      for (let i = 0; i < PAGE_SIZE; i++) {
        while ((i & 3) === 0 && i < PAGE_SIZE - 4 && nowWords[i >> 2] === thenWords[i >> 2]) i += 4;
        if (now[i] === then[i]) continue;
        const start = (BigInt(number) << 12n) + BigInt(i);
        while (i < PAGE_SIZE && now[i] !== then[i]) i++;
        const end = (BigInt(number) << 12n) + BigInt(i);
        const last = spans.at(-1);
        if (last?.end === start) last.end = end;
        else spans.push({ start, end });
      }
    }
    return spans.map(({ start, end }) => ({
      address: start,
      bytes: this.readBytes(start, Number(end - start)),
    }));
  }

  private writable(number: number): Page {
    if (number !== this.lastWrittenNumber || this.lastWritten.owner !== this.identity) {
      this.lastWritten = this.ownCopy(number);
      this.lastWrittenNumber = number;
    }
    return this.lastWritten;
  }

  private ownCopy(number: number): Page {
    let page = this.pages.get(number);
    if (page?.owner === this.identity) return page;
    if (!page && (this.pages.size + 1) * PAGE_SIZE > budget.limits.memory)
      throw pastLimit('memory', 'too much memory is touched');
    page = newPage((page ?? BLANK).bytes.slice(), this.identity);
    this.pages.set(number, page);
    return page;
  }
}

function eachPiece(
  address: bigint,
  size: number,
  visit: (page: number, offset: number, done: number, length: number) => void,
): void {
  let page = pageNumber(address);
  let offset = lowWord(address) & 0xfff;
  for (let done = 0; done < size; offset = 0, page = page === LAST_PAGE ? 0 : page + 1) {
    const length = Math.min(PAGE_SIZE - offset, size - done);
    visit(page, offset, done, length);
    done += length;
  }
}
