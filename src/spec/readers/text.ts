/** Markdown, text from a PDF, and pastes. They shade into each other, so one reader takes all three. */
import MarkdownIt from 'markdown-it';
import { plainPunctuation } from '../../host/text.js';
import { textOfLines } from '../sheet/sheet.js';
import type { Block, Closure, Line } from './blocks.js';
import { htmlBlocks } from './html.js';
import { withoutMarkup } from './markup.js';
import { beginsDrawing, drawingAt } from './text-drawing.js';
import { visibleLines } from './visible.js';
import { isFurniture, isSentence, isTemplate, isTitle, looksLikeCode, sectionHeadedBy } from './wording.js';
import type { Section } from './wording.js';

/** HTML is off, as `<Xn>` is an operand. Indented code is found like any other that has no fence. */
const markdown = new MarkdownIt({ html: false }).disable('code');
const blocksOnly = new MarkdownIt({ html: false }).disable(['code', 'inline', 'table']);
const HEADING = /^ {0,3}#{1,6}\s/;
/** In blank lines. Arm's code never has so many together. */
const GAP_OF_A_PAGE_BREAK = 3;
const EMBEDDED_HTML = /^\s*<(table|pre)[\s>]/i;

function prose(text: string): string {
  const source = text
    .slice(0, 2000)
    .replace(HEADING, '')
    .replace(/^\s*[-*] /, '')
    .trim();
  const pieces = markdown.parseInline(source, {})[0]?.children ?? [];
  return pieces
    .map(({ type, content }) => (type === 'image' ? '' : content))
    .join('')
    .replace(/<\/?(u|p|b|br|h\d|strong|em|ins|span|code)>/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

function cleaned(line: Line): Line {
  return { ...line, text: plainPunctuation(withoutMarkup(line.text, markdown.utils.unescapeAll)) };
}

class TextReader {
  readonly blocks: Block[] = [];
  private section: Section | undefined;
  private title: string | undefined;
  /** The code that the next line would join. */
  private run: Line[] | undefined;
  private newPage = false;

  constructor(private readonly hasFences: boolean) {}

  /** `closure` is absent outside a fence. */
  read(raw: readonly Line[], closure: Closure | undefined): void {
    const fenced = closure !== undefined;
    const lines = raw.map(cleaned);
    const first = lines.find(({ text }) => text.trim() !== '')?.text ?? '';
    const inCode = this.section === 'operation' || this.section === 'shared';
    const isCode = fenced && !beginsDrawing(first) && (inCode || !isTemplate(first));
    this.run = undefined;
    for (let i = 0; i < lines.length; i++) {
      if (lines[i].text.includes('\f')) {
        lines[i] = { ...lines[i], text: lines[i].text.replaceAll('\f', '') };
        this.endPage();
      }
      const { text } = lines[i];
      const tag = fenced ? undefined : EMBEDDED_HTML.exec(text)?.[1];
      if (text.trim() === '') this.addBlank(lines[i]);
      else if (tag) i = this.embedded(raw, i, tag);
      else if (beginsDrawing(text)) {
        const { drawing, next } = drawingAt(lines, i);
        this.add({ kind: 'drawing', drawing });
        this.section = undefined;
        i = next - 1;
      } else if (this.isCode(lines, i, isCode)) this.addCode(lines[i], closure);
      else this.addText(raw[i]);
    }
  }

  private isCode(lines: readonly Line[], index: number, marked: boolean): boolean {
    const { text } = lines[index];
    const comment = /^\/\/(.*)/.exec(text)?.[1];
    const headed = sectionHeadedBy(comment ?? text);
    if (headed && !(comment && (marked || headed === 'other'))) return false;
    if (isFurniture(text) || HEADING.test(text) || (this.title && text.trim() === this.title)) return false;
    if (marked) return true;
    if (this.section === 'other' || /^\s*(\||- |\*\*)/.test(text)) return false;
    if (looksLikeCode(text)) return true;
    if (isSentence(text) || headsPart(lines, index)) return false;
    if (this.run) return true;
    const resumes = this.newPage || this.section !== undefined;
    return resumes && !this.hasFences && (this.section === 'operation' || /[(=;]/.test(text));
  }

  private addCode(line: Line, closure: Closure | undefined): void {
    if (!this.run) {
      const lines: Line[] = [];
      this.add({ kind: 'code', lines, closure });
      this.run = lines;
    }
    this.run.push(line);
  }

  private addBlank(line: Line): void {
    this.run?.push(line);
    if (this.run?.slice(-GAP_OF_A_PAGE_BREAK).every(({ text }) => text.trim() === '')) this.endPage();
  }

  private addText({ text: source, line }: Line): void {
    const text = plainPunctuation(prose(source.replace(/^\/\//, '')));
    if (text === '') return;
    if (!isFurniture(text)) this.title ??= text;
    this.section =
      sectionHeadedBy(text) ?? (HEADING.test(source) && /^Variant/.test(text) ? undefined : this.section);
    this.add({ kind: 'text', line, text, heading: HEADING.test(source) });
  }

  private embedded(lines: readonly Line[], start: number, tag: string): number {
    let end = start;
    while (end < lines.length - 1 && !lines[end].text.includes(`</${tag}>`)) end++;
    const html = lines.slice(start, end + 1).map(({ text }) => text);
    for (const block of htmlBlocks(html.join('\n'), lines[start].line)) this.add(block);
    return end;
  }

  private endPage(): void {
    this.run = undefined;
    this.newPage = true;
  }

  private add(block: Block): void {
    this.blocks.push(block);
    this.run = undefined;
    this.newPage = false;
  }
}

/** A title over a description, or such as "Four registers" over a feature's name or a diagram. */
function headsPart(lines: readonly Line[], index: number): boolean {
  const ahead = lines.slice(index, index + 8).filter(({ text }) => text.trim() !== '');
  if (isTitle(ahead[0].text.trim()) && isSentence(ahead[1]?.text ?? '')) return true;
  for (const { text } of ahead.slice(0, 4)) {
    if (beginsDrawing(text) || /^\s*(?!Is)[\w ,/&-]*\(FEAT[_ ][^;]*\)\s*$/.test(text)) return true;
    if (!/^\s*[A-Z\d][\w ,/&-]*$/.test(text)) return false;
  }
  return false;
}

export function textBlocks(text: string): Block[] {
  const all = visibleLines(text);
  const fences = blocksOnly.parse(`${textOfLines(all)}\n`, {}).filter(({ type }) => type === 'fence');
  const reader = new TextReader(fences.length > 0);
  let next = 0;
  for (const { map, content } of fences) {
    const [start, end] = map!;
    const texts = content.split('\n');
    const isClosed = end - start > texts.length;
    const lineOf = (i: number): number => all[start + 1 + i]?.line ?? all[all.length - 1].line + 1;
    reader.read(all.slice(next, start), undefined);
    reader.read(
      texts.map((each, i) => ({ text: each, line: lineOf(i) })),
      isClosed || all.slice(end).some((line) => line.text.trim() !== '') ? 'fence' : 'cut',
    );
    next = end;
  }
  reader.read(all.slice(next), undefined);
  return reader.blocks;
}
