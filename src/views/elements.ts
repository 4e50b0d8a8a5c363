import type { Line } from '../step/view/text.js';

export type Child = Node | string | readonly Child[];

function nodesOf(children: readonly Child[]): (Node | string)[] {
  return children.flatMap((child) =>
    typeof child === 'string' || child instanceof Node ? [child] : nodesOf(child),
  );
}

/** Strings among the children become text nodes, so nothing in a page, a trace or a link is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of nodesOf(children)) node.append(child);
  return node;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren();
  for (const child of nodesOf(children)) parent.append(child);
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function button(text: string, onClick: () => void, className = ''): HTMLButtonElement {
  const node = element('button', className, text);
  node.type = 'button';
  node.addEventListener('click', onClick);
  return node;
}

export function styled(pieces: Line): Child[] {
  return pieces.map((piece) => (typeof piece === 'string' ? piece : element('span', piece[1], piece[0])));
}

/** Scrolls the panel alone, and only if the node is near its edge or beyond. */
export function reveal(panel: Element, node: Element, margin: number): void {
  const [outer, inner] = [panel.getBoundingClientRect(), node.getBoundingClientRect()];
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin)
    panel.scrollTop += inner.top - outer.top - outer.height / 2;
}

export function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === 'dark'
    : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
}
