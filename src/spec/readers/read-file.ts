import { isLfsPointer, LFS_POINTER } from '../../host/files.js';
import { decodeText } from '../../host/text.js';
import { AslError } from '../../parser/diagnostic.js';
import { isErrata, type Errata } from '../errata/format.js';
import type { UnreadableFile } from '../model.js';
import { stemOf } from '../sheet/sheet.js';
import type { SpecFile } from '../spec-files.js';
import type { Reading } from './reading.js';
import { holdsDefinitions } from './wording.js';

const XML_ROOT = /<(instructionsection|alphaindex)[\s>]/;
/** The other files that Arm's own tools put among a release's pages. */
const RELEASE_EXTRA =
  /<(encodingindex|permindex|textsection|accounts|constraint_text_mappings)[\s>]|<meta name="generator" content="\w+\.xsl"/;
const REGISTER_EXTRA =
  /<(register_index|register_block_page|sysregindex|architecture_info|access_instruction_defs)[\s>]/;

function whyNoPage(name: string, text: string): string {
  if (isLfsPointer(text)) return LFS_POINTER;
  if (text.startsWith('%PDF') || /\.pdf$/i.test(name))
    return "it is a PDF, which 'pdftotext -layout' can turn into text";
  if (/\.(zip|gz|tgz)$/i.test(name))
    return 'it is an archive, which is opened only if it is a --spec of its own';
  if (isErrata(text)) return 'it holds errata, which go with --errata';
  if (text.includes('\0')) return 'it is not text';
  if (holdsDefinitions(text)) return 'it holds definitions, which go with --include';
  return text.trim() === '' ? 'it is empty' : 'it has neither a diagram nor pseudocode';
}

/** Tells the format from the content. */
export async function readFile({ name, bytes }: SpecFile, errata: readonly Errata[]): Promise<Reading[]> {
  const text = decodeText(bytes);
  const head = text.slice(0, 4096);
  if (XML_ROOT.test(head)) return [(await import('./xml.js')).readXml(name, text)];
  if (/<register_page[\s>]/.test(head))
    return [{ registers: (await import('../registers/read.js')).readRegisterPages(name, text) }];
  if (REGISTER_EXTRA.test(head)) return [];
  if (errata.some(({ file }) => file === name)) return [];
  const { readSheets, readSheet, readReleaseHtml } = await import('./other-formats.js');
  try {
    const ofRelease = readReleaseHtml(name, text);
    if (ofRelease) return [ofRelease];
    const sheets = isErrata(text) || text.startsWith('%PDF') ? [] : readSheets(name, text);
    if (sheets.length === 0)
      return RELEASE_EXTRA.test(head) ? [] : [{ foreign: { file: name, why: whyNoPage(name, text) } }];
    return sheets.map((sheet, i) => readSheet(sheet, errata, sheets.length > 1 ? i + 1 : undefined));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const why = holdsDefinitions(text)
      ? whyNoPage(name, text)
      : 'it is nested too deeply, or too long, to be a page';
    return [{ foreign: { file: name, why } }];
  }
}

function unreadableFile({ name, bytes }: SpecFile, error: AslError): UnreadableFile {
  const head = decodeText(bytes).slice(0, 4096);
  const id = /<instructionsection[^<>]* id="([^"]+)"/.exec(head)?.[1] ?? stemOf(name);
  return { id, title: /<heading>([^<]+)</.exec(head)?.[1] ?? id, summary: error.summary() };
}

/** As `readFile`, but one file that cannot be read does not stop the others. */
export async function readOrReport(file: SpecFile, errata: readonly Errata[]): Promise<Reading[]> {
  try {
    return await readFile(file, errata);
  } catch (error) {
    if (!(error instanceof AslError)) throw error;
    return [{ unreadable: unreadableFile(file, error) }];
  }
}
