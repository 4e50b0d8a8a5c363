/** Translations that Arm's text has made, kept as a TLB may keep them. Pages are of 4 KiB, whatever the granule. */
import type { MemoryUse } from './bus.js';

type Tables = Record<MemoryUse, Map<number, number>> & { readonly guarded: Set<number> };

/** What PSTATE adds to a translation: EL and PAN. */
const CONTEXT = (0b11 << 6) | (1 << 17);
const MOST_ENTRIES = 1 << 17;

function tablesLike(other?: Tables): Tables {
  return {
    read: new Map(other?.read),
    write: new Map(other?.write),
    fetch: new Map(other?.fetch),
    guarded: new Set(other?.guarded),
  };
}

export class Tlb {
  private context = 0;
  private current = tablesLike();
  private contexts = new Map([[this.context, this.current]]);

  /**
   * The physical page that an ordinary aligned access reaches in the present context, if it is known to
   * reach the bus with no fault, tag check or other effect. A device may lie there. Otherwise -1.
   */
  lookup(page: number, use: MemoryUse): number {
    return this.current[use].get(page) ?? -1;
  }

  fill(page: number, use: MemoryUse, physicalPage: number): void {
    if (this.current[use].size >= MOST_ENTRIES) this.current[use].clear();
    this.current[use].set(page, physicalPage);
  }

  /** As the last fetch from the page found it. */
  isGuarded(page: number): boolean {
    return this.current.guarded.has(page);
  }

  setGuarded(page: number, guarded: boolean): void {
    if (guarded) this.current.guarded.add(page);
    else this.current.guarded.delete(page);
  }

  /** Each context has its own entries, so an exception loses none. */
  enter(pstate: number): void {
    const context = pstate & CONTEXT;
    if (context === this.context) return;
    this.context = context;
    this.current = this.contexts.get(context) ?? tablesLike();
    this.contexts.set(context, this.current);
  }

  flush(): void {
    this.current = tablesLike();
    this.contexts = new Map([[this.context, this.current]]);
  }

  clone(): Tlb {
    const contexts = new Map([...this.contexts].map(([context, tables]) => [context, tablesLike(tables)]));
    return Object.assign(new Tlb(), this, { contexts, current: contexts.get(this.context) });
  }
}
