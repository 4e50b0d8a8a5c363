import { Bits } from '../../runtime/bits.js';
import { sortOf } from '../fold/merge.js';
import { rangeOf } from '../fold/ranges.js';
import type { Scaled } from '../fold/reals.js';
import {
  isBits,
  partsOf,
  sameValue,
  scalarOf,
  valueOfTerm,
  withParts,
  type Symbolic,
} from '../fold/symbolic.js';
import { wholeTerm } from '../fold/vectors.js';
import { Fallback } from '../residual/fallback.js';
import { Term, UNBOUNDED, type IntOperand, type Scalar, type Sort } from '../residual/term.js';
import type { Path, Specialiser } from './context.js';
import { copyOf } from './paths.js';

export function carried({ code }: Specialiser, sort: Sort, origin: object): Term {
  const phi = code.phi(sort, code.loopDepth + 1);
  phi.forks = [origin];
  return phi;
}

/** What is known at the head of a loop. Each part that changes from round to round is a phi. */
export class Head {
  readonly path: Path;
  private readonly phis = new Set<Term>();
  private changed = false;
  private widens = false;

  constructor(
    private readonly s: Specialiser,
    private readonly origin: object,
    entry: Path,
  ) {
    this.path = copyOf(entry);
  }

  /** Makes the head hold of `end` too, and says whether that changed it. */
  widenFor(end: Path, widens: boolean): boolean {
    const { frame, written } = this.path;
    Object.assign(this, { changed: false, widens });
    frame.forEach((value, slot) => {
      frame[slot] = value === undefined ? undefined : this.widened(value, end.frame[slot]);
      this.changed ||= value !== undefined && frame[slot] === undefined;
    });
    for (const [cell, value] of end.written) {
      const widened = this.widened(written.get(cell) ?? this.s.outside.initial(cell), value);
      if (widened === undefined) throw new Fallback(`a value of ${cell.name} whose shape changes`);
      written.set(cell, widened);
    }
    return this.changed;
  }

  pairsFor({ frame, written }: Path): [Term, Scalar][] {
    const pairs: [Term, Scalar][] = [];
    const bind = (head: Symbolic, value: Symbolic): void => {
      const phi = this.phiOf(head);
      if (phi) pairs.push([phi, scalarOf(this.s.code, value)]);
      else partsOf(head)?.forEach((part, i) => bind(part, partsOf(value)![i]));
    };
    this.path.frame.forEach((head, slot) => head !== undefined && bind(head, frame[slot]!));
    for (const [cell, head] of this.path.written)
      bind(head, written.get(cell) ?? this.s.outside.initial(cell));
    return pairs;
  }

  private phiOf(value: Symbolic): Term | undefined {
    const term = isBits(value) && !(value instanceof Bits) ? wholeTerm(value) : value;
    return term instanceof Term && this.phis.has(term) ? term : undefined;
  }

  private widened(head: Symbolic, end: Symbolic | undefined): Symbolic | undefined {
    if (end === undefined) return undefined;
    if (sameValue(head, end)) return head;
    const [before, after] = [partsOf(head), partsOf(end)];
    if (before || after) {
      if (!before || before.length !== after?.length) return undefined;
      const parts = before.map((part, i) => this.widened(part, after[i]));
      return parts.includes(undefined) ? undefined : withParts(head, parts as Symbolic[]);
    }
    const [old, wanted] = [sortOf([head as Scalar]), sortOf([end as Scalar | Scaled])];
    if (old.kind !== wanted.kind || (isBits(head) && head.width !== (end as Bits).width)) return undefined;
    const sort = sortOf([head, end] as Scalar[]);
    const grows = sort.kind === 'integer' && String(sort.range) !== String(rangeOf(head as IntOperand));
    if (this.phiOf(head) && !grows) return head;
    const phi = carried(this.s, grows && this.widens ? UNBOUNDED : sort, this.origin);
    this.phis.add(phi);
    this.changed = true;
    return valueOfTerm(phi);
  }
}
