/** What compiled code takes as known, because it seldom changes and compiled code never changes it. */
import { copy, type Value } from '../../runtime/value.js';
import { sameValue } from '../fold/symbolic.js';

export class Assumption {
  readonly value: Value;
  private checkedIn = -1;
  private held = true;

  constructor(
    private readonly read: () => Value,
    private readonly onBroken?: () => void,
  ) {
    this.value = copy(read());
  }

  /** Many blocks share it, and it is checked once for each visit to compiled code. */
  holds(visit: number): boolean {
    if (visit !== this.checkedIn) {
      this.checkedIn = visit;
      this.held = this.isTrueNow();
      if (!this.held) this.onBroken?.();
    }
    return this.held;
  }

  isTrueNow(): boolean {
    return sameValue(this.read(), this.value);
  }
}

export class Assumptions {
  private readonly latest = new Map<string, Assumption>();

  about(key: string, read: () => Value, onBroken?: () => void): Assumption {
    let assumption = this.latest.get(key);
    if (!assumption?.isTrueNow()) this.latest.set(key, (assumption = new Assumption(read, onBroken)));
    return assumption;
  }

  clear(): void {
    this.latest.clear();
  }
}
