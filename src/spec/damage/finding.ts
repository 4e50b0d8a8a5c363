import type { Line } from '../readers/blocks.js';

export type DamageKind =
  'cut' | 'break' | 'indentation' | 'joined' | 'tail' | 'missing' | 'stray' | 'diagram';

/** One piece of damage. It is plain JSON, so that it can be cached. */
export interface Finding {
  readonly kind: DamageKind;
  /** As `sectionsOf` names it, or such as `Diagram 1`. */
  readonly section: string;
  readonly at: Line;
  readonly message: string;
}
