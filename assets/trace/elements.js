// This file, picture.js and player.js are joined, in that order, into the page's one script.
/* global document */

export const byId = (id) => document.getElementById(id);

/** Strings among the children become text nodes, so nothing in a trace is ever read as markup. */
export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of children.flat()) node.append(child);
  return node;
}

export function styled(pieces) {
  return pieces.map((piece) => (typeof piece === 'string' ? piece : element('span', piece[1], piece[0])));
}

/** Scrolls the panel alone, and only if the node is near its edge or beyond. */
export function reveal(panel, node, margin) {
  const [outer, inner] = [panel.getBoundingClientRect(), node.getBoundingClientRect()];
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin)
    panel.scrollTop += inner.top - outer.top - outer.height / 2;
}
