import { decodeText } from '../../host/text.js';
import type { SpecFile } from '../spec-files.js';
import type { Reading } from './reading.js';

const XML_ROOT = /<(instructionsection|alphaindex)[\s>]/;

/** Tells the format from the content. Undefined if the file is no page. */
export async function readFile({ name, bytes }: SpecFile): Promise<Reading | undefined> {
  const text = decodeText(bytes);
  if (XML_ROOT.test(text.slice(0, 4096))) return (await import('./xml.js')).readXml(name, text);
  return undefined;
}
