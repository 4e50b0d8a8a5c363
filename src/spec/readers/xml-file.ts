import { parseXml, XmlElement, XmlError, XmlText, type XmlNode } from '@rgrove/parse-xml';
import { AslError } from '../../parser/diagnostic.js';
import type { Dialect, LineOrigin, Source } from '../../parser/source.js';

export function children(parent: XmlElement | undefined, name: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (node): node is XmlElement => node instanceof XmlElement && node.name === name,
  );
}

export function descendants(parent: XmlElement, name: string, found: XmlElement[] = []): XmlElement[] {
  for (const node of parent.children) {
    if (!(node instanceof XmlElement)) continue;
    if (node.name === name) found.push(node);
    // Pseudocode holds only links, and most of a page's elements are those.
    else if (node.name !== 'pstext') descendants(node, name, found);
  }
  return found;
}

export function prose(element: XmlElement | undefined): string {
  return (element?.text ?? '').replace(/\s+/g, ' ').trim();
}

/** A parsed XML file that knows its lines. The parser loads no DTD and expands no declared entity. */
export class XmlFile {
  readonly root: XmlElement;
  private readonly lineStarts = [0];

  constructor(
    readonly name: string,
    private readonly text: string,
  ) {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1);
    try {
      this.root = parseXml(
        text.replace(/^\s+/, (blank) => (text.startsWith('<?xml', blank.length) ? '' : blank)),
        { includeOffsets: true },
      ).root!;
    } catch (error) {
      if (error instanceof RangeError) throw new AslError('input', `${name}: the XML is nested too deeply`);
      if (!(error instanceof XmlError)) throw error;
      throw this.errorAt(
        error.pos,
        `this is not well-formed XML: ${error.message.replace(/ \(line \d+[^]*/, '')}`,
      );
    }
  }

  error(node: XmlNode, message: string): AslError {
    return this.errorAt(node.start, message);
  }

  /** The text of a `<pstext>` without its links. */
  source(element: XmlElement, dialect: Dialect): Source {
    const origins: LineOrigin[] = [];
    let text = '';
    const gather = (node: XmlNode): void => {
      if (node instanceof XmlElement && node.name !== 'del') return node.children.forEach(gather);
      if (!(node instanceof XmlText)) return;
      let line = this.lineOf(node.start);
      if (origins.length === 0) origins.push({ line });
      for (let at = node.text.indexOf('\n'); at >= 0; at = node.text.indexOf('\n', at + 1))
        origins.push({ line: ++line });
      text += node.text;
    };
    gather(element);
    const firstLine = origins[0]?.line ?? this.lineOf(element.start);
    const consecutive = origins.every(({ line }, i) => line === firstLine + i);
    return { file: this.name, text, dialect, firstLine, origins: consecutive ? undefined : origins };
  }

  private errorAt(start: number, message: string): AslError {
    const source: Source = { file: this.name, text: this.text, dialect: 'asl1' };
    return new AslError('input', message, { site: { source, start, end: start + 1 } });
  }

  private lineOf(offset: number): number {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }
}
