/** How compiled code reaches memory: a view of each ordinary page, kept for one visit. */
import type { MemoryUse } from '../../runtime/bus.js';
import { Failure } from '../../runtime/failure.js';
import type { Guard } from '../../runtime/guard.js';
import { Memory, PAGE_SIZE, pageOfWords } from '../../runtime/memory.js';
import { nearness } from './guarded.js';
import type { Site } from './sites.js';
import { UndoLog } from './undo-log.js';

type Finder = (low: number, high: number, size: number) => DataView | undefined;

const ENTRIES = 1024;

/** Direct-mapped. An entry's tag is the address's upper word, and its lower word with the offset's bits set. */
class ViewCache {
  readonly tags = new Int32Array(2 * ENTRIES);
  readonly views = new Array<DataView | undefined>(ENTRIES).fill(undefined);
  private readonly filled: number[] = [];

  fill(low: number, high: number, view: DataView): void {
    const index = (low >>> 12) & (ENTRIES - 1);
    if (this.tags[2 * index] === 0) this.filled.push(index);
    this.tags[2 * index] = low | 0xfff;
    this.tags[2 * index + 1] = high;
    this.views[index] = view;
  }

  clear(): void {
    for (let index = this.filled.pop(); index !== undefined; index = this.filled.pop()) {
      this.tags[2 * index] = 0;
      this.views[index] = undefined;
    }
  }

  /** Small enough for V8 to inline at each access. One that crosses into the next page has the wrong tag. */
  finder(onMiss: Finder): Finder {
    const { tags, views } = this;
    return (low, high, size) => {
      const index = (low >>> 12) & (ENTRIES - 1);
      return tags[2 * index] === ((low + size - 1) | 0xfff) && tags[2 * index + 1] === high
        ? views[index]
        : onMiss(low, high, size);
    };
  }
}

/** The compiled code on one page. */
interface CodePage {
  /** One for each halfword that has been compiled. */
  readonly halfwords: Uint8Array;
  readonly sites: Set<Site>;
}

const LONGEST_ACCESS = 256;

function bytesOf(view: DataView, start: number, end: number): Uint8Array {
  return new Uint8Array(view.buffer, start, end - start);
}

/** An access that gets no view is left to the tree-walker: a fault, a device, a store into compiled code. */
export class Pages {
  readonly code = new Map<number, CodePage>();
  /** Stands for a page and the start of the next, in an access that lies across the two. */
  readonly straddle = new DataView(new ArrayBuffer(PAGE_SIZE + LONGEST_ACCESS));
  /** A debugger's, for this visit. */
  guarded: Guard['ranges'] | undefined;
  readonly log = new UndoLog();
  private memory = new Memory();
  private readonly reading = new ViewCache();
  private readonly writing = new ViewCache();
  /** The parts of the last such access: the bytes in memory, and those that stand for them. */
  private straddled: [Uint8Array, Uint8Array][] = [];

  readonly readable: Finder = this.reading.finder((low, high, size) => {
    if ((low & 0xfff) + size > PAGE_SIZE) return this.across(this.readable, low, high, size);
    if (!this.isOrdinary(low, high, 'read')) return undefined;
    const near = this.guarded && nearness(this.guarded, pageOfWords(low, high), low & 0xfff, size, 'read');
    if (near === 'bytes') return undefined;
    const view = this.memory.viewOf(pageOfWords(low, high));
    if (!near) this.reading.fill(low, high, view);
    return view;
  });

  readonly writable: Finder = this.writing.finder((low, high, size) => {
    const [page, offset] = [pageOfWords(low, high), low & 0xfff];
    if (offset + size > PAGE_SIZE) return this.across(this.writable, low, high, size);
    if (!this.isOrdinary(low, high, 'write')) return undefined;
    const near = this.guarded && nearness(this.guarded, page, offset, size, 'write');
    if (near === 'bytes') return undefined;
    const code = this.code.get(page);
    if (code?.halfwords.subarray(offset >> 1, (offset + size + 1) >> 1).includes(1)) {
      for (const site of code.sites) if (site.block) site.drop();
      this.code.delete(page);
      return undefined;
    }
    const view = this.ownView(page);
    if (view && !code && !near) this.writing.fill(low, high, view);
    return view;
  });

  readonly undoable: Finder = (low, high, size) => {
    const view = this.writable(low, high, size);
    if (view === this.straddle)
      for (const [real] of this.straddled)
        this.log.keep(new DataView(real.buffer), real.byteOffset, real.length);
    else if (view) this.log.keep(view, low & 0xfff, size);
    return view;
  };

  /** Finishes a store that went to `straddle`. */
  readonly commit = (): void => {
    for (const [real, standIn] of this.straddled) real.set(standIn);
  };

  /** The tree-walker may have changed any page since the last visit. */
  beginVisit(memory: Memory): void {
    this.memory = memory;
    this.guarded = undefined;
    this.reading.clear();
    this.writing.clear();
  }

  codeOn(page: number): CodePage {
    let code = this.code.get(page);
    if (!code) this.code.set(page, (code = { halfwords: new Uint8Array(PAGE_SIZE / 2), sites: new Set() }));
    return code;
  }

  private across(find: Finder, low: number, high: number, size: number): DataView | undefined {
    const [offset, next] = [low & 0xfff, ((low | 0xfff) + 1) | 0];
    const beyond = offset + size - PAGE_SIZE;
    const [first, second] = [find(low, high, size - beyond), find(next, high, beyond)];
    if (!first || !second || next === 0) return undefined;
    this.straddled = [
      [bytesOf(first, offset, PAGE_SIZE), bytesOf(this.straddle, offset, PAGE_SIZE)],
      [bytesOf(second, 0, beyond), bytesOf(this.straddle, PAGE_SIZE, PAGE_SIZE + beyond)],
    ];
    for (const [real, standIn] of this.straddled) standIn.set(real);
    return this.straddle;
  }

  /** An address with a tag is not, as the user is told that the tag counted. */
  private isOrdinary(low: number, high: number, use: MemoryUse): boolean {
    return (high << 8) >> 8 === high && this.memory.bus?.allows(pageOfWords(low, high), use) !== false;
  }

  private ownView(page: number): DataView | undefined {
    const shared = this.memory.viewOf(page);
    try {
      const own = this.memory.writableViewOf(page);
      if (own !== shared) this.reading.clear();
      return own;
    } catch (error) {
      if (error instanceof Failure) return undefined;
      throw error;
    }
  }
}
