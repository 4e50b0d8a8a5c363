/** Snapshots of a run, from which any time in it can be reached again. Their number is bounded. */

export interface Checkpoint {
  readonly time: number;
  readonly snapshot: unknown;
}

const MOST = 48;
const FEWEST = 8;
/** Snapshots share the pages that do not change, so this is what they hold only if every page keeps changing. */
const MOST_BYTES = 1 << 30;

export class Checkpoints {
  /** In order of time. The first is never dropped. */
  private kept: Checkpoint[] = [];

  get count(): number {
    return this.kept.length;
  }

  latestBy(time: number): Checkpoint {
    return this.kept.findLast((each) => each.time <= time)!;
  }

  /** `bytes` is the size of the guest's memory. */
  add(checkpoint: Checkpoint, bytes: number): void {
    const { time } = checkpoint;
    this.kept = [
      ...this.kept.filter((each) => each.time < time),
      checkpoint,
      ...this.kept.filter((each) => each.time > time),
    ];
    const room = Math.max(FEWEST, Math.min(MOST, MOST_BYTES / bytes));
    while (this.kept.length > room) this.thin(time);
  }

  dropFrom(time: number): void {
    this.kept = this.kept.filter((each) => each.time < time);
  }

  /** The gaps grow with the distance from `now`, so that a move costs in proportion to its length. */
  private thin(now: number): void {
    const { kept } = this;
    const costs = kept.map(({ time }, i) =>
      i === 0 || i === kept.length - 1
        ? Infinity
        : (kept[i + 1].time - kept[i - 1].time) / Math.abs(time - now),
    );
    kept.splice(costs.indexOf(Math.min(...costs)), 1);
  }
}
