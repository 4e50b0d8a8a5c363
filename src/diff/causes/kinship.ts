/** How alike the texts of two instructions are. Those that share a text tend to share a model's code, and its faults. */
import type { Page } from '../../spec/model.js';
import type { Spec } from '../../spec/spec.js';

const MOST_TERMS = 12;
const LEAST_OVERLAP = 0.5;

const pagesWith = new WeakMap<Spec, Map<string, number>>();

function wordsOf({ operation }: Page): Set<string> {
  return new Set(operation.flatMap(({ text }) => text.replace(/\/\/.*/g, '').match(/[A-Za-z]\w+/g) ?? []));
}

/** The rarest names in the page's Operation. */
export function termsOf(spec: Spec, page: Page): string[] {
  let counts = pagesWith.get(spec);
  if (!counts) {
    pagesWith.set(spec, (counts = new Map()));
    for (const each of spec.pages)
      for (const word of wordsOf(each)) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return [...wordsOf(page)].sort((a, b) => counts.get(a)! - counts.get(b)!).slice(0, MOST_TERMS);
}

export function areKin(a: readonly string[], b: readonly string[]): boolean {
  const shared = a.filter((term) => b.includes(term)).length;
  return shared >= LEAST_OVERLAP * (a.length + b.length - shared);
}
