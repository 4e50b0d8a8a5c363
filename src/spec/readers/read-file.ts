import { decodeText } from '../../host/text.js';
import { assemble } from '../sheet/assemble.js';
import { pageOf } from '../sheet/page.js';
import type { SpecFile } from '../spec-files.js';
import { htmlBlocks } from './html.js';
import type { Reading } from './reading.js';
import { textBlocks } from './text.js';

const XML_ROOT = /<(instructionsection|alphaindex)[\s>]/;

/** Tells the format from the content. Undefined if the file is no page. */
export async function readFile({ name, bytes }: SpecFile): Promise<Reading | undefined> {
  const text = decodeText(bytes);
  if (XML_ROOT.test(text.slice(0, 4096))) return (await import('./xml.js')).readXml(name, text);
  if (!name.endsWith('.md')) return undefined;
  return { pages: assemble(name, textBlocks(text, htmlBlocks)).map((sheet) => pageOf(sheet).page) };
}
