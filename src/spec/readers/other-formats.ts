/** The readers that need parse5 or markdown-it, which a release's XML never loads. */
import { detectDialect } from '../../parser/dialect.js';
import { outline } from '../../parser/outline.js';
import { sourcesOf } from '../sheet/page.js';
import { textOfLines } from '../sheet/sheet.js';
import { htmlBlocks } from './html.js';
import type { Reading } from './reading.js';

export { readSheet } from './read-page.js';
export { readSheets } from './sheets.js';

/** The indexes and the shared pseudocode of a release's xhtml/ folder. */
export function readReleaseHtml(name: string, text: string): Reading | undefined {
  if (text.includes('<h1 class="alphindextitle">'))
    return { listed: [...text.matchAll(/"insnheading"><a href="([^"#]+)/g)].map(([, file]) => file) };
  if (!/<(title|h1|h2)[^<>]*>\s*Shared Pseudocode/i.test(text)) return undefined;
  const blocks = htmlBlocks(text).flatMap((block) => (block.kind === 'code' ? [block.lines] : []));
  const dialect = detectDialect(textOfLines(blocks.flat())) ?? 'asl0';
  return { shared: blocks.flatMap((lines) => sourcesOf(name, lines, dialect)).flatMap(outline) };
}
