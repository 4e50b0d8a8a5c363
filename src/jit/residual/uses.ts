/** Which terms need a variable, and which can be written out at their one use. */
import { eachStep, operandsOf, type Step } from './steps.js';
import { eachTermIn, type Term } from './term.js';

export function countUses(steps: readonly Step[]): Map<Term, number> {
  const uses = new Map<Term, number>();
  const count = (term: Term): void => void uses.set(term, (uses.get(term) ?? 0) + 1);
  eachStep(steps, (step) => {
    for (const operand of operandsOf(step)) eachTermIn(operand, count);
  });
  return uses;
}

/** The terms of this list whose only use is in it too, with no phi assigned on the way. */
export function usedOnceIn(steps: readonly Step[], uses: ReadonlyMap<Term, number>): Set<Term> {
  const usedLater = new Set<Term>();
  const note = (term: Term): void => void usedLater.add(term);
  const found = new Set<Term>();
  for (let i = steps.length - 1; i >= 0; i--) {
    const step = steps[i];
    if (step.kind === 'let' && !step.term.pinned && usedLater.has(step.term) && uses.get(step.term) === 1)
      found.add(step.term);
    if (step.kind === 'set') usedLater.clear();
    for (const operand of operandsOf(step)) eachTermIn(operand, note);
  }
  return found;
}
