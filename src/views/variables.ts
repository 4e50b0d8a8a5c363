import type { PageStep } from '../step/trace/page-data.js';
import { element, fill } from './elements.js';

/** The short ones come first, as the loop counters are among them. */
const SIZES = ['short', 'medium', 'wide'];

function textsAt(steps: readonly PageStep[], position: number): string[] {
  const texts: string[] = [];
  for (const { count, variables } of steps.slice(0, position + 1)) {
    texts.length = count;
    for (const [i, text] of variables) texts[i] = text;
  }
  return texts;
}

export function showVariables(panel: HTMLElement, steps: readonly PageStep[], position: number): void {
  const fresh = new Set(position > 0 ? steps[position].variables.map(([i]) => i) : []);
  const nodes = textsAt(steps, position).map((text, i) => {
    const [name] = text.split(' = ', 1);
    const size = text.length > 34 ? 'wide' : text.length > 17 ? 'medium' : 'short';
    return element(
      'div',
      `${size} ${fresh.has(i) ? 'fresh' : ''}`,
      element('span', 'name', name),
      text.slice(name.length),
    );
  });
  fill(
    panel,
    SIZES.map((size) => nodes.filter((node) => node.classList.contains(size))),
  );
}
