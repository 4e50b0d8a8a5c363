/** Drops what nothing uses: flags that are never read, access descriptors, whole loops. */
import { operandsOf, someStep, type Label, type Step } from './steps.js';
import { eachTermIn, type Term } from './term.js';

export function prune(steps: readonly Step[]): Step[] {
  return new Pruner().sweep(steps);
}

class Pruner {
  private readonly live = new Set<Term>();
  private readonly keep = (term: Term): void => void this.live.add(term);

  /** Backwards, so that each term's uses are seen before it is. */
  sweep(steps: readonly Step[]): Step[] {
    const kept: Step[] = [];
    for (let i = steps.length - 1; i >= 0; i--) {
      const step = this.remainderOf(steps[i]);
      if (!step) continue;
      for (const operand of operandsOf(step)) eachTermIn(operand, this.keep);
      kept.push(step);
    }
    return kept.reverse();
  }

  private remainderOf(step: Step): Step | undefined {
    switch (step.kind) {
      case 'let':
        return step.term.pinned || this.live.has(step.term) ? step : undefined;
      case 'set': {
        const pairs = step.pairs.filter(([phi, value]) => phi !== value && this.live.has(phi));
        return pairs.length > 0 ? { kind: 'set', pairs } : undefined;
      }
      case 'if': {
        const [then, otherwise] = [this.sweep(step.then), this.sweep(step.otherwise)];
        return then.length + otherwise.length > 0 ? { ...step, then, otherwise } : undefined;
      }
      case 'block':
      case 'loop':
        return this.matters(step.label, step.body) ? { ...step, body: this.sweepBody(step) } : undefined;
      default:
        return step;
    }
  }

  /** A loop's end can use what its start computes on the next round, so it is swept until nothing more is live. */
  private sweepBody({ kind, body }: Step & { kind: 'block' | 'loop' }): Step[] {
    for (;;) {
      const before = this.live.size;
      const kept = this.sweep(body);
      if (kind === 'block' || this.live.size === before) return kept;
    }
  }

  private matters(own: Label, body: readonly Step[]): boolean {
    const inner = new Set([own]);
    return someStep(body, (step) => {
      if (step.kind === 'block' || step.kind === 'loop') return !inner.add(step.label);
      if (step.kind === 'let') return step.term.pinned || this.live.has(step.term);
      if (step.kind === 'set') return step.pairs.some(([phi]) => this.live.has(phi));
      return step.kind === 'leave' ? !inner.has(step.label) : step.kind !== 'if';
    });
  }
}
