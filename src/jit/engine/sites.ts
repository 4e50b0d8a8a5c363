/** The places from which code has run: how hot each is, and the block that starts there. */
import type { Block } from './block.js';

export class Site {
  heat = 0;
  /** How often compiling here has been in vain. Each time doubles the heat that the next attempt needs. */
  setbacks = 0;
  block: Block | undefined = undefined;
  /** The page from which the block was fetched. */
  page = -1;
  /** The visit to compiled code in which the block was last found fit to run. */
  admittedIn = 0;
  next: Site | undefined = undefined;

  constructor(
    readonly low: number,
    readonly high: number,
    readonly mode: number,
  ) {}

  drop(): void {
    this.block = undefined;
    this.admittedIn = this.heat = 0;
    this.setbacks++;
  }
}

const BUCKETS = 1 << 16;

/** By the two words of an address, or by an opcode, and by the mode. */
export class Sites {
  count = 0;
  private buckets: (Site | undefined)[] = [];

  constructor(private readonly size = BUCKETS) {}

  find(low: number, high: number, mode: number): Site | undefined {
    let site = this.buckets[this.bucketOf(low)];
    while (site !== undefined && (site.low !== low || site.high !== high || site.mode !== mode))
      site = site.next;
    return site;
  }

  findOrAdd(low: number, high: number, mode: number): Site {
    let site = this.find(low, high, mode);
    if (!site) {
      if (this.count++ === 0) this.buckets = new Array<Site | undefined>(this.size).fill(undefined);
      site = new Site(low, high, mode);
      site.next = this.buckets[this.bucketOf(low)];
      this.buckets[this.bucketOf(low)] = site;
    }
    return site;
  }

  /** The sites themselves are forgotten too if there are more than `most`. */
  dropBlocks(most: number): void {
    for (const first of this.buckets)
      for (let site = first; site; site = site.next) Object.assign(site, { block: undefined, admittedIn: 0 });
    if (this.count > most) Object.assign(this, { count: 0, buckets: [] });
  }

  private bucketOf(low: number): number {
    return ((low >>> 1) ^ (low >>> 17)) & (this.size - 1);
  }
}
