/** Pages of a release's xhtml/ folder, and pages saved from Arm's site. */
import { parse, type DefaultTreeAdapterTypes as Tree } from 'parse5';
import { plainPunctuation } from '../../host/text.js';
import type { Block, Cell, Closure, Drawing, Line } from './blocks.js';

/** A page of changes strikes out the old text, and marks the new with `ins`. */
const UNSEEN = new Set('head script style nav noscript template button svg del s strike'.split(' '));
const INLINE = new Set('a b code em font i ins mark q small span strong sub sup tt u var'.split(' '));
/** XHTML writes an empty element as `<a/>`, which HTML would read as one that is never closed. */
const EMPTY_ELEMENT = /<(?!br\b)([a-z][a-z\d]*)((?:\s+[\w:-]+="[^"]*")*\s*)\/>/g;

/** These attributes are most of a page's bytes, and so most of the time that parsing it takes. */
const LINK_WITH_TOOLTIP = /<a(?: (?:href|title|class)="[^"\n]*")+>/g;

function isElement(node: Tree.Node): node is Tree.Element {
  return 'tagName' in node;
}

function isText(node: Tree.Node): node is Tree.TextNode {
  return node.nodeName === '#text';
}

function attribute({ attrs }: Tree.Element, name: string): string {
  return attrs.find((each) => each.name === name)?.value ?? '';
}

function isSeen(node: Tree.Node): node is Tree.Element {
  const hides = ({ name, value }: { name: string; value: string }): boolean =>
    name === 'hidden' || (name === 'style' && /display: ?none|line-through/i.test(value));
  return isElement(node) && !UNSEEN.has(node.tagName) && !node.attrs.some(hides);
}

function textOf(node: Tree.Node): string {
  return isText(node) ? node.value : isSeen(node) ? node.childNodes.map(textOf).join('') : '';
}

function tidy(text: string): string {
  return plainPunctuation(text).replace(/\s+/g, ' ').trim();
}

function rowsOf(parent: Tree.Element): Tree.Element[] {
  return parent.childNodes.filter(isSeen).flatMap((node) => (node.tagName === 'tr' ? node : rowsOf(node)));
}

function cellsOf(row: Tree.Element | undefined): Cell[] {
  return (row?.childNodes ?? [])
    .filter(isSeen)
    .map((cell) => ({ text: tidy(textOf(cell)), width: Number(attribute(cell, 'colspan') || 1) }));
}

class HtmlReader {
  readonly blocks: Block[] = [];
  private text = '';
  private line = 1;

  constructor(
    private readonly html: string,
    private readonly firstLine: number,
  ) {}

  visit(node: Tree.Node): void {
    if (isText(node)) {
      if (this.text.trim() === '') this.line = this.lineOf(node);
      this.text += node.value;
    }
    if (!isSeen(node)) return;
    const { tagName } = node;
    const classes = attribute(node, 'class').split(' ');
    if (classes.includes('topbar')) return;
    if (tagName === 'br') return void (this.text += ' ');
    const name =
      tagName === 'a' && node.childNodes.length === 0 && (attribute(node, 'id') || attribute(node, 'name'));
    if (name) this.blocks.push({ kind: 'anchor', name });
    if (INLINE.has(tagName)) return node.childNodes.forEach((child) => this.visit(child));
    this.flush();
    const drawing = tagName === 'table' ? this.drawing(node) : undefined;
    if (drawing) this.blocks.push({ kind: 'drawing', drawing });
    else if (
      classes.includes('asm-code') ||
      !(tagName === 'pre' || (tagName === 'p' && classes.includes('pseudocode')))
    ) {
      node.childNodes.forEach((child) => this.visit(child));
      this.flush(/^h\d$/.test(tagName));
    } else this.blocks.push({ kind: 'code', lines: this.code(node), closure: this.closure(node) });
  }

  /** HTML may leave out an end tag, so a block is cut only if nothing at all ends it. */
  private closure({ sourceCodeLocation: place }: Tree.Element): Closure | undefined {
    if (!place || place.endTag) return 'tag';
    const runsToEnd =
      this.html
        .slice(place.endOffset)
        .replace(/<[^>]*$/, '')
        .trim() === '';
    return runsToEnd && !/<\/(body|html)>/i.test(this.html.slice(place.startOffset)) ? 'cut' : undefined;
  }

  private flush(heading = false): void {
    const text = tidy(this.text);
    if (text !== '') this.blocks.push({ kind: 'text', line: this.line, text, heading });
    this.text = '';
  }

  private lineOf(node: Tree.Node): number {
    return (node.sourceCodeLocation?.startLine ?? 1) + this.firstLine - 1;
  }

  private drawing(table: Tree.Element): Drawing | undefined {
    const [ruler, row, below] = rowsOf(table);
    const numbers = cellsOf(ruler).filter(({ text }) => /^\d+$/.test(text));
    if (numbers.length < 16) return undefined;
    const cells = cellsOf(row);
    const text = cells.map((cell) => (cell.width === 1 ? cell.text : `${cell.text}:${cell.width}`)).join(' ');
    return { row: { text, line: this.lineOf(row ?? ruler) }, cells, names: cellsOf(below) };
  }

  private code(element: Tree.Element): Line[] {
    const lines = [{ text: '', line: this.lineOf(element) }];
    const append = (text: string, line: number): void => {
      const last = lines[lines.length - 1];
      if (last.text.trim() === '') last.line = line;
      last.text += plainPunctuation(text);
    };
    const gather = (node: Tree.Node): void => {
      if (isSeen(node)) {
        const isLine = ['br', 'div', 'p'].includes(node.tagName);
        // Without its markup, 2<sup>3</sup> would read as 23.
        const isPower = node.tagName === 'sup';
        if (isPower) append('^(', this.lineOf(node));
        node.childNodes.forEach(gather);
        if (isPower) append(')', this.lineOf(node));
        if (isLine) lines.push({ text: '', line: this.lineOf(node) });
      }
      if (!isText(node)) return;
      const pieces = node.value.split('\n');
      // Counted from the end, as the parser drops a line break that comes straight after <pre>.
      const last = (node.sourceCodeLocation?.endLine ?? 1) + this.firstLine - 1;
      pieces.forEach((piece, i) => {
        const line = Math.max(this.lineOf(node), last - (pieces.length - 1 - i));
        if (i > 0) lines.push({ text: '', line });
        append(piece, line);
      });
    };
    element.childNodes.forEach(gather);
    return lines;
  }
}

export function htmlBlocks(html: string, firstLine = 1): Block[] {
  const lean = html.replace(EMPTY_ELEMENT, '<$1$2></$1>').replace(LINK_WITH_TOOLTIP, '<a>');
  const reader = new HtmlReader(lean, firstLine);
  const document = parse(lean, { sourceCodeLocationInfo: true });
  document.childNodes.forEach((node) => reader.visit(node));
  return reader.blocks;
}
