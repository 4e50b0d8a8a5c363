/** The statements of residual code. The same forms serve before and after narrowing. */
import type { Fallback } from './fallback.js';
import type { Scalar, Term } from './term.js';

export interface Label {
  readonly id: number;
}

export type Step =
  | { readonly kind: 'let'; readonly term: Term }
  | { readonly kind: 'if'; readonly test: Term; readonly then: Step[]; readonly otherwise: Step[] }
  /** A `loop` repeats until something leaves it. */
  | { readonly kind: 'block' | 'loop'; readonly label: Label; readonly body: Step[] }
  | { readonly kind: 'leave'; readonly label: Label }
  /** Assigns all the phis at once. */
  | { readonly kind: 'set'; readonly pairs: [phi: Term, value: Scalar][] }
  /** Ends the compiled code, which returns this number. `because` is what the text goes on to do. */
  | { readonly kind: 'exit'; readonly exit: number; readonly because?: Fallback }
  /** Ends a residual function. */
  | { readonly kind: 'return'; readonly value: Scalar };

export function innerLists(step: Step): Step[][] {
  if (step.kind === 'if') return [step.then, step.otherwise];
  return step.kind === 'block' || step.kind === 'loop' ? [step.body] : [];
}

export function someStep(steps: readonly Step[], test: (step: Step) => boolean): boolean {
  return steps.some((step) => test(step) || innerLists(step).some((list) => someStep(list, test)));
}

export function eachStep(steps: readonly Step[], visit: (step: Step) => void): void {
  someStep(steps, (step) => (visit(step), false));
}

export function operandsOf(step: Step): readonly Scalar[] {
  if (step.kind === 'let') return step.term.args;
  if (step.kind === 'if') return [step.test];
  if (step.kind === 'set') return step.pairs.map(([, value]) => value);
  return step.kind === 'return' ? [step.value] : [];
}
